// The name of an element of XML.
#pragma once

#include <pugixml.hpp>
#include <string_view>

namespace cotag {

// Without a prefix such as "tei:".
inline std::string_view local_name(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

}  // namespace cotag

// An XML document whose nodes know their lines.
#pragma once

#include <cstddef>
#include <cstdint>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/stream/input.hpp"

namespace cotag {

class Xml {
 public:
  // Refuses a text that is not well formed, or that has another root.
  Xml(const Input& input, std::string_view text, std::string_view root);

  pugi::xml_node root() const { return document_.document_element(); }
  // Of an element's `<` in the text.
  static size_t offset(pugi::xml_node element) { return static_cast<size_t>(element.offset_debug() - 1); }
  uint32_t line(pugi::xml_node element) const { return line_at(offset(element)); }
  // An element's text, with single spaces.
  std::string value(pugi::xml_node element) const;

 private:
  uint32_t line_at(size_t offset) const;

  const Input& input_;
  pugi::xml_document document_;
  std::vector<size_t> line_ends_;
};

}  // namespace cotag

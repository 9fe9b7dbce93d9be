#include "engine/formats/interlinear/xml.hpp"

#include <algorithm>
#include <new>

#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/interlinear/interlinear.hpp"

namespace cotag {

Xml::Xml(const Input& input, std::string_view text, std::string_view root) : input_(input) {
  for (size_t at = 0; (at = text.find('\n', at)) != npos; ++at) line_ends_.push_back(at);
  const pugi::xml_parse_result result =
      document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) {
    input.refuse(line_at(static_cast<size_t>(result.offset)),
                 "the XML is damaged or cut short here ({}). Save or export the file again.",
                 ascii_lower(result.description()));
  }
  if (root != this->root().name())
    input.refuse(line(this->root()), "the root of this XML is {}, and not {}. Is --format right?",
                 shown(this->root().name()), root);
}

uint32_t Xml::line_at(size_t offset) const {
  return static_cast<uint32_t>(std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin() + 1);
}

std::string Xml::value(pugi::xml_node element) const {
  std::string text;
  for (const pugi::xml_node part : element.children())
    text += part.type() == pugi::node_element ? part.child_value() : part.value();
  if (find_invalid_utf8(text) != npos)
    input_.refuse(line(element), "a reference such as &#xD800; here stands for no character. Take it out.");
  return with_single_spaces(text);
}

}  // namespace cotag

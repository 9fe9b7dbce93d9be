// An XML document whose elements know their places in its text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/stream/input.hpp"
#include "engine/formats/terms/local_name.hpp"

namespace cotag {

class Xml {
 public:
  // Anything in angle brackets.
  struct Tag {
    enum class Kind { start, end, empty, cdata, other };
    Kind kind;
    size_t begin;
    size_t end;
  };

  // Refuses a text that is not well formed, or that has another root. An empty one takes any. The text must
  // outlast it.
  Xml(const Input& input, std::string_view text, std::string_view root);

  std::string_view text() const { return text_; }
  pugi::xml_node root() const { return document_.document_element(); }
  // Of an element's `<` in the text.
  static size_t offset(pugi::xml_node element) { return static_cast<size_t>(element.offset_debug() - 1); }
  // The first from this offset on, which must not be inside one.
  Tag tag_from(size_t offset) const;
  // Its end tag, or the only one that it has.
  Tag last_tag(pugi::xml_node element) const;
  // The line end and the blanks before an offset; empty unless they are all that its line has there.
  std::string_view indent(size_t offset) const;
  uint32_t line(pugi::xml_node element) const { return line_at(offset(element)); }
  uint32_t line_at(size_t offset) const;
  // An element's text, with single spaces.
  std::string value(pugi::xml_node element) const;
  std::string value(pugi::xml_node element, const char* attribute) const;

 private:
  std::string checked(pugi::xml_node element, std::string_view text) const;

  const Input& input_;
  std::string_view text_;
  pugi::xml_document document_;
  std::vector<uint32_t> line_ends_;
};

}  // namespace cotag

#include "engine/formats/xml/xml.hpp"

#include <algorithm>
#include <new>

#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {

Xml::Xml(const Input& input, std::string_view text, std::string_view root) : input_(input), text_(text) {
  for (size_t at = 0; (at = text.find('\n', at)) != npos; ++at) line_ends_.push_back(static_cast<uint32_t>(at));
  const pugi::xml_parse_result result = document_.load_buffer(
      text.data(), text.size(), pugi::parse_default | pugi::parse_ws_pcdata_single, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) {
    input.refuse(line_at(static_cast<size_t>(result.offset)),
                 "the XML is damaged or cut short here ({}). Save or export the file again.",
                 ascii_lower(result.description()));
  }
  if (!root.empty() && root != this->root().name())
    input.refuse(line(this->root()), "the root of this XML is {}, and not {}. Is --format right?",
                 shown(this->root().name()), root);
}

uint32_t Xml::line_at(size_t offset) const {
  return static_cast<uint32_t>(std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin() + 1);
}

Xml::Tag Xml::tag_from(size_t offset) const {
  const size_t begin = text_.find('<', offset);
  if (begin == npos) return {Tag::Kind::end, text_.size(), text_.size()};
  const std::string_view rest = text_.substr(begin);
  const auto up_to = [&](Tag::Kind kind, std::string_view end, size_t from) {
    const size_t at = rest.find(end, from);
    return Tag{kind, begin, at == npos ? text_.size() : begin + at + end.size()};
  };
  if (rest.starts_with("<!--")) return up_to(Tag::Kind::other, "-->", 4);
  if (rest.starts_with("<![CDATA[")) return up_to(Tag::Kind::cdata, "]]>", 9);
  if (rest.starts_with("<?")) return up_to(Tag::Kind::other, "?>", 2);
  if (rest.starts_with("</")) return up_to(Tag::Kind::end, ">", 2);
  size_t at = 1;
  for (; at < rest.size() && rest[at] != '>'; ++at) {
    if (rest[at] == '"' || rest[at] == '\'') at = std::min(rest.find(rest[at], at + 1), rest.size() - 1);
  }
  return up_to(rest[at - 1] == '/' ? Tag::Kind::empty : Tag::Kind::start, ">", at);
}

Xml::Tag Xml::last_tag(pugi::xml_node element) const {
  Tag tag = tag_from(offset(element));
  for (size_t depth = tag.kind == Tag::Kind::start ? 1 : 0; depth > 0;) {
    tag = tag_from(tag.end);
    if (tag.kind == Tag::Kind::start) ++depth;
    if (tag.kind == Tag::Kind::end) --depth;
  }
  return tag;
}

std::string_view Xml::indent(size_t offset) const {
  const size_t before = text_.substr(0, offset).find_last_not_of(" \t");
  return before != npos && text_[before] == '\n' ? text_.substr(before, offset - before) : "";
}

std::string Xml::value(pugi::xml_node element) const {
  std::string text;
  for (const pugi::xml_node part : element.children())
    text += part.type() == pugi::node_element ? part.child_value() : part.value();
  return checked(element, text);
}

std::string Xml::value(pugi::xml_node element, const char* attribute) const {
  return checked(element, element.attribute(attribute).value());
}

std::string Xml::checked(pugi::xml_node element, std::string_view text) const {
  if (find_invalid_utf8(text) != npos)
    input_.refuse(line(element), "a reference such as &#xD800; here stands for no character. Take it out.");
  return with_single_spaces(text);
}

}  // namespace cotag

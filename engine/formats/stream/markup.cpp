#include "engine/formats/stream/markup.hpp"

#include "engine/text/characters.hpp"
#include "engine/text/look.hpp"

namespace cotag {

std::optional<Element> element_at(std::string_view text) {
  constexpr size_t longest_element = 4096;
  if (!text.starts_with('<')) return std::nullopt;
  text = clipped(text, longest_element);
  const bool closes = text.starts_with("</");
  const size_t begin = closes ? 2 : 1;
  const size_t name_end = text.find_first_of(" \t/<>", begin);
  size_t end = name_end;
  // A value in quotes may hold a bracket.
  while (end < text.size() && !has("<>", text[end])) {
    const size_t quote = text[end] == '"' && text[end - 1] == '=' ? text.find('"', end + 1) : npos;
    end = (quote == npos ? end : quote) + 1;
  }
  if (end >= text.size() || text[end] != '>') return std::nullopt;
  const std::string_view name = text.substr(begin, name_end - begin);
  const std::string_view rest = strip_blanks(text.substr(name_end, end - name_end));
  const bool declares = name.starts_with('?') || name.starts_with('!');
  const bool named = holds_letter(clipped(name, 4)) && name.find_first_of("@,;\"'") == npos;
  // Words in angle brackets, such as <not heard>, have no attributes.
  const bool attributes =
      rest.empty() || rest == "/" || (rest[0] != '/' && (has(rest, '=') || holds_digit(rest)));
  return declares || (named && attributes) ? std::optional(Element{name, end + 1, closes}) : std::nullopt;
}

std::string_view xml_root(const Input& input) {
  std::string_view awaited;  // the end of a declaration or a comment
  for (std::string_view line : input.sample) {
    while (!(line = strip_blanks(line)).empty()) {
      if (!awaited.empty()) {
        const size_t end = line.find(awaited);
        line.remove_prefix(end == npos ? line.size() : end + std::exchange(awaited, {}).size());
      } else if (line.starts_with("<?") || line.starts_with("<!")) {
        awaited = line.starts_with("<!--") ? "-->" : ">";
      } else {
        return line[0] == '<' ? line.substr(1, line.find_first_of(" \t/>") - 1) : "";
      }
    }
  }
  return {};
}

std::string_view closing_element_in(std::string_view line) {
  for (size_t at = line.find("</"); at != npos; at = line.find("</", at + 2)) {
    if (const auto element = element_at(line.substr(at))) return line.substr(at, element->length);
  }
  return {};
}

void make_break(Break kind, Builder& builder) {
  if (kind == Break::document) builder.begin_document();
  if (kind == Break::sentence) builder.end_sentence();
}

Break Markup::break_at(const Element& element) const {
  const std::string name = ascii_lower(element.name);
  if (is_among(name, "doc text document article")) return element.closes ? Break::sentence : Break::document;
  return is_among(name, "s p sent sentence") || around_sentences.contains(element.name) ? Break::sentence
                                                                                        : Break::none;
}

Markup::Line Markup::strip(std::string_view line) const {
  if (!present) return {line};
  Line stripped{strip_blanks(line)};
  std::string_view& rest = stripped.content;
  for (std::optional<Element> first; (first = element_at(rest)) && !among_words.contains(first->name);) {
    stripped.before = std::max(stripped.before, break_at(*first));
    rest = strip_blanks(rest.substr(first->length));
  }
  for (size_t at = 0; rest.ends_with('>') && (at = rest.rfind("</")) != npos;) {
    const auto last = element_at(rest.substr(at));
    if (!last || at + last->length < rest.size() || among_words.contains(last->name)) break;
    stripped.after = std::max(stripped.after, break_at(*last));
    rest = strip_blanks(rest.substr(0, at));
  }
  return stripped;
}

}  // namespace cotag

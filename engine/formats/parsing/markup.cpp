#include "engine/formats/parsing/markup.hpp"

#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"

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
  const bool declares =
      name.starts_with("!--") || (name.size() > 2 && has("?!", name[0]) && is_letter(name[1]));
  const bool named = holds_letter(clipped(name, 4)) && name.find_first_of("@,;\"'") == npos;
  // Words in angle brackets, such as <not heard>, have no attributes.
  const bool attributes =
      rest.empty() || rest == "/" || (rest[0] != '/' && (has(rest, '=') || holds_digit(rest)));
  if (!declares && !(named && attributes)) return std::nullopt;
  return Element{name, end + 1, closes, declares || rest.ends_with('/'), has(rest, '=')};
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

std::string_view markup_in(std::string_view text) {
  for (size_t at = text.find('<'); at != npos; at = text.find('<', at + 1)) {
    const auto element = element_at(text.substr(at));
    if (element && element->is_plainly_markup()) return text.substr(at, element->length);
  }
  // Some corpora write [PERSON]Ada[/PERSON].
  constexpr size_t longest_name = 32;
  for (size_t at = text.find("[/"); at != npos; at = text.find("[/", at + 1)) {
    const std::string_view rest = clipped(text.substr(at + 2), longest_name);
    const std::string_view name = rest.substr(0, rest.find_first_of("] /"));
    if (rest.substr(name.size()).starts_with(']') && holds_letter(name))
      return text.substr(at, name.size() + 3);
  }
  return {};
}

void warn_of_markup(const Input& input, std::string_view text, uint32_t line) {
  if (input.remarks.markup || (!has(text, '<') && !has(text, '[')) || input.options.format == "text") return;
  const std::string_view markup = markup_in(text);
  input.remarks.markup = !markup.empty();
  if (markup.empty()) return;
  input.flaw(line, fmt::format("{} is markup, and is read as words, like any that follows. Take it out, unless "
                               "it belongs to the text.",
                               shown(markup)));
}

void make_break(Break kind, Builder& builder) {
  if (kind == Break::document) builder.begin_document();
  if (kind == Break::sentence) builder.end_sentence();
}

Break Markup::break_at(const Element& element) const {
  const std::string name = ascii_lower(element.name);
  if (is_among(name, "doc text document article")) return element.closes ? Break::sentence : Break::document;
  return name == "p" || is_among(name, sentence_elements) || around_sentences.contains(element.name)
             ? Break::sentence
             : Break::none;
}

Markup::Line Markup::strip_known(std::string_view line) const {
  const Line bare = take_off(line, false);
  return bare.content.empty() ? bare : take_off(line, true);
}

Markup::Line Markup::take_off(std::string_view line, bool known) const {
  const auto is_markup = [&](const std::optional<Element>& element) {
    return element && (!known || at_edges.contains(element->name));
  };
  Line stripped{strip_blanks(line)};
  std::string_view& rest = stripped.content;
  for (std::optional<Element> first; is_markup(first = element_at(rest));) {
    // A word with its tag, as in <s>/SYM.
    if (first->length < rest.size() && has("/_|", rest[first->length])) break;
    stripped.before = std::max(stripped.before, break_at(*first));
    rest = strip_blanks(rest.substr(first->length));
  }
  for (size_t at = 0; rest.ends_with('>') && (at = rest.rfind("</")) != npos;) {
    const auto last = element_at(rest.substr(at));
    if (!is_markup(last) || at + last->length < rest.size()) break;
    stripped.after = std::max(stripped.after, break_at(*last));
    rest = strip_blanks(rest.substr(0, at));
  }
  return stripped;
}

}  // namespace cotag

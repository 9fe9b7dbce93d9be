#include "engine/formats/parsing/markup.hpp"

#include <charconv>
#include <cotag/sdk/spelling.hpp>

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

std::vector<Attribute> attributes_of(std::string_view tag) {
  constexpr std::string_view blanks = " \t\n";
  std::vector<Attribute> all;
  for (size_t equals = 0; (equals = tag.find('=')) != npos;) {
    const size_t open = tag.find_first_not_of(blanks, equals + 1);
    if (open == npos) break;
    const std::string_view before = tag.substr(0, tag.substr(0, equals).find_last_not_of(blanks) + 1);
    const std::string_view name = before.substr(before.find_last_of(blanks) + 1);
    const size_t begin = before.substr(0, before.size() - name.size()).find_last_not_of(blanks) + 1;
    const size_t quote = has("\"'", tag[open]) ? 1 : 0;
    const size_t close =
        std::min(quote > 0 ? tag.find(tag[open], open + 1) : tag.find_first_of(" \t\n>", open), tag.size());
    const size_t end = std::min(close + quote, tag.size());
    all.push_back({name, tag.substr(open + quote, close - open - quote), tag.substr(begin, end - begin)});
    tag.remove_prefix(end);
  }
  return all;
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
      } else if (line.starts_with(']')) {
        awaited = ">";
      } else {
        return line[0] == '<' ? line.substr(1, line.find_first_of(" \t/>") - 1) : "";
      }
    }
  }
  return {};
}

std::string vertical_announcement(const Input& input) {
  if (!input.sample.empty() && input.sample[0].starts_with(vertical_declaration))
    return "its first line names its columns";
  return is_among(input.extension, "vrt vert") ? "the file's name ends in ." + input.extension : "";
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
  if (kind != Break::none) builder.end_sentence();
  if (kind == Break::paragraph) builder.begin_paragraph();
}

void make_break(const Markup::Line& line, Builder& builder) {
  make_break(line.before, builder);
  if (line.before == Break::none) return;
  std::string id;
  Document::Metadata metadata;
  for (const Attribute& each : attributes_of(line.opener)) {
    const std::string value = without_references(each.value);
    is_among(each.name, "id xml:id") ? void(id = value) : void(metadata.emplace_back(each.name, value));
  }
  if (line.before != Break::document) {
    builder.describe(std::move(metadata));
    // Plain text has nothing in it but the file's own characters.
    if (line.before == Break::sentence && !id.empty() && !builder.document().first_character)
      builder.details().id = builder.store(id, 0);
    return;
  }
  builder.begin_document(id);
  Document::Metadata& known = builder.header()->metadata;
  known.insert(known.end(), metadata.begin(), metadata.end());
}

std::string without_references(std::string_view text) {
  constexpr size_t longest_name = 10;
  std::string plain;
  for (size_t at = 0; (at = text.find('&')) != npos;) {
    plain += text.substr(0, at);
    text.remove_prefix(at + 1);
    const size_t end = text.substr(0, longest_name).find(';');
    const std::string_view name = text.substr(0, end == npos ? 0 : end);
    uint32_t code = name == "amp"    ? '&'
                    : name == "lt"   ? '<'
                    : name == "gt"   ? '>'
                    : name == "quot" ? '"'
                    : name == "apos" ? '\''
                                     : 0;
    if (const size_t digits = name.starts_with("#x") ? 2 : 1;
        name.starts_with('#') &&
        std::from_chars(name.data() + digits, name.data() + name.size(), code, digits == 2 ? 16 : 10).ptr !=
            name.data() + name.size())
      code = 0;
    const bool is_character = code > 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    sdk::append_utf8(plain, is_character ? code : '&');
    if (is_character) text.remove_prefix(end + 1);
  }
  return plain.append(text);
}

std::string escaped_for_vertical(std::string_view text) {
  std::string escaped;
  for (const char byte : text)
    byte == '&' || byte == '<' || byte == '>' || is_blank(byte) ? escaped += escaped_for_xml({&byte, 1})
                                                                : escaped += byte;
  return escaped;
}

std::string escaped_for_xml(std::string_view text) {
  std::string escaped;
  for (const char byte : text) {
    const char* reference = byte == '&'   ? "&amp;"
                            : byte == '<' ? "&lt;"
                            : byte == '>' ? "&gt;"
                            : byte == '"' ? "&quot;"
                                          : nullptr;
    reference != nullptr ? escaped += reference : escaped += is_blank(byte) ? ' ' : byte;
  }
  return escaped;
}

Break Markup::break_at(const Element& element) const {
  const std::string name = ascii_lower(element.name);
  if (is_among(name, "doc text document article")) return element.closes ? Break::sentence : Break::document;
  if (is_among(name, "p paragraph")) return element.closes ? Break::sentence : Break::paragraph;
  return is_among(name, sentence_elements) || around_sentences.contains(element.name) ? Break::sentence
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
    if (first->has_attributes && break_at(*first) >= std::max(stripped.before, Break::sentence))
      stripped.opener = rest.substr(0, first->length);
    if (!first->has_attributes && break_at(*first) > stripped.before) stripped.opener = {};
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

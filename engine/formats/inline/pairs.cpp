#include "engine/formats/inline/pairs.hpp"

#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/formats/terms/tag_names.hpp"

namespace cotag {
namespace {

// The underscores in "Ada_B_PER" and "dogs_NOUN_PL" belong to the tag; those in "Plan_B_NOUN" to the word.
size_t underscore_before_tag(std::string_view token, size_t last, bool spans) {
  const std::string_view ending = token.substr(last + 1);
  if (ending == "O") return last;
  for (size_t at = token.find('_', 1); at < last; at = token.find('_', at + 1)) {
    const std::string_view part = token.substr(at + 1, token.find('_', at + 1) - at - 1);
    if (part.size() == 1 && at + 2 == last && has(spans ? "BIESLUM" : "BI", part[0]) &&
        (spans || !is_part_of_speech(ending)))
      return at;
    if (part.size() > 1 && !spans &&
        (is_universal_tag(part) || (is_part_of_speech(part) && !is_part_of_speech(ending))))
      return at;
  }
  return last;
}

Pair split_at_last(std::string_view token, char separator) {
  const size_t last = token.size() < 3 ? npos : token.rfind(separator, token.size() - 2);
  if (last == npos || (token.back() == separator && last + 2 != token.size())) return {};
  return {token.substr(0, last), token.substr(last + 1)};
}

}  // namespace

Pair split_pair(std::string_view token, char separator, bool spans) {
  const Pair pair = split_at_last(token, separator);
  if (pair.word.empty() || separator != '_' || token.back() == '_') return pair;
  const size_t cut = underscore_before_tag(token, pair.word.size(), spans);
  return {token.substr(0, cut), token.substr(cut + 1)};
}

bool split_token(std::string_view token, char separator, bool spans, std::span<std::string_view> fields) {
  for (size_t index = fields.size() - 1; index > 0; --index) {
    const Pair pair = fields.size() > 2 ? split_at_last(token, separator) : split_pair(token, separator, spans);
    if (pair.word.empty()) return false;
    fields[index] = pair.tag;
    token = pair.word;
  }
  fields[0] = token;
  return true;
}

size_t compound_joint(std::string_view word, char separator, const NameSet& usual_tags) {
  for (size_t at = word.find_first_of("|+"); at < word.size() - 1; at = word.find_first_of("|+", at + 1)) {
    const Pair part = word[at] == separator ? Pair{} : split_pair(word.substr(0, at), separator);
    if (part.word.empty() || !holds_letter(part.tag)) continue;
    if (is_capitals(part.tag) || usual_tags.contains(part.tag) || differ_in_script(part.word, part.tag))
      return at;
  }
  return npos;
}

bool is_decoration(std::string_view token) {
  return token == "[" || token == "]" || (token.size() > 8 && token.find_first_not_of('=') == npos);
}

bool is_line_id(std::string_view token) {
  return token.size() == 21 && token.ends_with("/m") && token[8] == '-' && token[11] == '-' &&
         token[15] == '-' && has_only(token.substr(0, 8), is_digit);
}

size_t compound_end(std::string_view token, char separator) {
  const size_t bracket = token.rfind(']');
  if (bracket == npos) return npos;
  const Pair pair = split_pair(token.substr(0, bracket), separator);
  return !pair.word.empty() && holds_letter(pair.tag) && !has(pair.tag, '[') ? bracket : npos;
}

std::string_view take_token(std::string_view& line, char separator) {
  // An ideographic space may also be a word, or a part of one.
  const auto starts_with_gap = [&] {
    return line.starts_with(ideographic_space) && !line.substr(ideographic_space.size()).starts_with(separator);
  };
  while (!line.empty() && (is_blank(line[0]) || starts_with_gap()))
    line.remove_prefix(is_blank(line[0]) ? 1 : ideographic_space.size());
  size_t end = 0;
  for (bool paired = false; end < line.size() && !is_blank(line[end]); ++end) {
    if (paired && line[end] == ideographic_space[0] && line.substr(end).starts_with(ideographic_space)) break;
    paired = paired || (end > 0 && line[end] == separator);
  }
  const std::string_view token = line.substr(0, end);
  line.remove_prefix(end);
  return token;
}

}  // namespace cotag

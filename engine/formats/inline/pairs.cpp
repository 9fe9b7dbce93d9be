#include "engine/formats/inline/pairs.hpp"

#include "engine/formats/terms/tag_names.hpp"
#include "engine/text/characters.hpp"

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

}  // namespace

Pair split_pair(std::string_view token, char separator, bool spans) {
  const size_t last = token.size() < 3 ? npos : token.rfind(separator, token.size() - 2);
  if (last == npos || (token.back() == separator && last + 2 != token.size())) return {};
  const size_t cut = separator == '_' && token.back() != '_' ? underscore_before_tag(token, last, spans) : last;
  return {token.substr(0, cut), token.substr(cut + 1)};
}

bool is_line_id(std::string_view token) {
  return token.size() == 21 && token.ends_with("/m") && token[8] == '-' && token[11] == '-' &&
         token[15] == '-' && has_only(token.substr(0, 8), is_digit);
}

size_t compound_end(std::string_view token, char separator) {
  const size_t bracket = token.rfind(']');
  if (bracket == npos) return npos;
  const Pair pair = split_pair(token.substr(0, bracket), separator);
  return !pair.word.empty() && has_only(pair.tag, is_letter) ? bracket : npos;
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

// The shapes that JSON values of corpora have.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/base/json.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/parsing/mentions.hpp"
#include "engine/formats/terms/column_names.hpp"

namespace cotag {

// Under it, `--to same` puts all that it adds to a record.
inline constexpr std::string_view own_key = "cotag";

// Empty for any other kind of value.
inline std::string_view string_of(const Json& value) {
  return value.is_string() ? std::string_view(value.get_ref<const std::string&>()) : "";
}

// A string without its quotes, and anything else as JSON has it. Empty for null.
inline std::string plain_value(const Json& value) {
  if (value.is_null() || has(string_of(value), '\0')) return "";
  return value.is_string() ? std::string(string_of(value)) : dump(value);
}

// The member with the first of these keys that the object has, or null. They are plain names, so "startoffset"
// is also start_offset and startOffset.
inline const Json* member(const Json& object, std::string_view keys) {
  const Json* found = nullptr;
  for (auto item = object.begin(); object.is_object() && item != object.end(); ++item) {
    const size_t place = item->is_null() ? npos : place_among(item.key(), keys);
    if (place == npos) continue;
    found = &*item;
    keys = keys.substr(0, place);
  }
  return found;
}

// A word with its tag, and perhaps a lemma or another tag.
inline bool is_pair(const Json& value) {
  return value.is_array() && value.size() >= 2 && value.size() <= 4 && value[0].is_string() &&
         value[1].is_primitive();
}

inline bool are_pairs(const Json& list) {
  return list.is_array() && !list.empty() && std::ranges::all_of(list, [&](const Json& each) {
           return is_pair(each) && each.size() == list[0].size();
         });
}

inline bool are_parallel_lists(const Json& list) {
  return list.is_array() && list.size() == 2 && list[0].is_array() && list[1].is_array() && !list[0].empty() &&
         list[0].size() == list[1].size() && list[0][0].is_string();
}

// Whether the value has words or a text of its own.
inline bool is_record(const Json& value) {
  if (value.is_array()) return value.size() == 2 && value[0].is_string() && value[1].is_object();
  for (auto item = value.begin(); value.is_object() && item != value.end(); ++item) {
    if (item->is_string() ? names_text(item.key()) : item->is_array() && rank_as_words(item.key()) > 0)
      return true;
  }
  return false;
}

// Spans are known by their shape too, since every tool has its own keys and wrappers.
struct JsonSpans {
  bool empty() const { return mentions.empty() && in_words.empty(); }

  std::vector<Mention> mentions;  // by offsets that do not say what they count
  std::vector<Mention> in_words;  // the same spans, where they name their first and last words
  bool malformed = false;         // something has offsets or a type, and lacks the other
  bool cancelled = false;         // all its annotations were
  bool no_results = false;        // its annotation was made, and has nothing
  bool several_annotations = false;
};

JsonSpans json_spans_in(const Json& value);
// In JSON, or as Python prints lists. Nothing when the cell has something else.
std::optional<std::vector<Mention>> spans_in_cell(std::string_view cell);

// 0 for a key that is not named for annotations. Of two keys, the higher is the likelier.
int rank_as_spans(std::string_view key);
// Not a model's guesses, nor the offsets of words or sentences.
bool may_hold_spans(std::string_view key);

}  // namespace cotag

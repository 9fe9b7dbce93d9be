// Tags that are so common that they tell a column of tags from one of words.
#pragma once

#include <optional>
#include <string_view>

#include "engine/core/corpus/span_schemes.hpp"

namespace cotag {

bool is_universal_tag(std::string_view tag);
// A universal tag, or a common one of the Penn Treebank.
bool is_part_of_speech(std::string_view tag);
// The same, or a span tag: enough to tell tags from words.
bool is_well_known_tag(std::string_view tag);
// The same, a rare Penn tag, or a usual type of name: enough to tell a tag from a slip.
bool is_familiar_tag(std::string_view tag);
// Only for "B-TYPE" and "I-TYPE", which is how a corpus holds spans.
std::optional<SpanTag> parse_iob2_tag(std::string_view tag);
// What stands in a column that has nothing to say.
inline bool is_placeholder(std::string_view value) { return value.empty() || value == "_" || value == "-"; }

}  // namespace cotag

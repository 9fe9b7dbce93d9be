// Whether a column of values looks like the tags of the words beside it.
#pragma once

#include <span>
#include <string_view>

#include "engine/corpus/span_schemes.hpp"
#include "engine/formats/stream/reader.hpp"

namespace cotag {

// Strong evidence overrules a caller who expects text. Weak evidence is enough when nothing is expected.
enum class Evidence { none, weak, strong };

Evidence weigh_tags(std::span<const std::string_view> words, std::span<const std::string_view> tags);
// For an input that has the shape of a labelled format.
bool convinces(Evidence evidence, Expect expect);

bool is_universal_tag(std::string_view tag);
// A universal tag, or a common one of the Penn Treebank.
bool is_part_of_speech(std::string_view tag);
// The same, or a span tag: enough to tell tags from words.
bool is_well_known_tag(std::string_view tag);
// The same, a rare Penn tag, or a usual type of name: enough to tell a tag from a slip.
bool is_familiar_tag(std::string_view tag);
// In capitals, as most tags and few words are.
bool is_capitals(std::string_view text);
// Only for "B-TYPE" and "I-TYPE", which is how a corpus holds spans.
std::optional<SpanTag> parse_iob2_tag(std::string_view tag);

}  // namespace cotag

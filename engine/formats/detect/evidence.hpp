// Whether a column of values looks like the tags of the words beside it.
#pragma once

#include <span>
#include <string_view>

#include "engine/corpus/span_schemes.hpp"
#include "engine/formats/stream/reader.hpp"
#include "engine/formats/terms/tag_names.hpp"
#include "engine/text/look.hpp"

namespace cotag {

// Strong evidence overrules a caller who expects text. Weak evidence is enough when nothing is expected.
enum class Evidence { none, weak, strong };

Evidence weigh_tags(std::span<const std::string_view> words, std::span<const std::string_view> tags);
// For an input that has the shape of a labelled format.
bool convinces(Evidence evidence, Expect expect);

}  // namespace cotag

// Keeps a layer of tags to the pairs that it forms with the word classes, as XPOS does with UPOS.
#pragma once

#include <string>

#include "engine/core/layers/kind.hpp"

namespace cotag {

// The pairs that these words show, for a layer's data. Empty where the two go together freely.
std::string agreeing_pairs(const Annotation& classes, const Annotation& tags);

// Where a tag forms no such pair with its word's class, the likeliest that does takes its place. `units` is the
// labeller's batch, and its held tags stay.
void make_agree(std::string_view pairs, const Annotation& classes, const Labeller& labeller,
                const Corpus& units, Tagging& tagging);

}  // namespace cotag

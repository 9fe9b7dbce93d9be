// Keeps a layer of tags to the pairs that it forms with the word classes, as XPOS does with UPOS.
#pragma once

#include <string>
#include <string_view>

#include "engine/core/layers/kind.hpp"

namespace cotag {

// The pairs that these words show, for a layer's data. Empty where the two go together freely.
std::string agreeing_pairs(const Annotation& classes, const Annotation& tags);

// A layer's guesses, with the labeller and the batch that gave them. The batch has the tags that are held.
struct Guessed {
  Annotation& values;
  const Labeller& labeller;
  const Corpus& units;
};

// Where a word's class and tag form none of the pairs, the likeliest pair takes their place. The class changes
// only with `moves_classes`.
void make_agree(std::string_view pairs, const Guessed& classes, const Guessed& tags, bool moves_classes);

}  // namespace cotag

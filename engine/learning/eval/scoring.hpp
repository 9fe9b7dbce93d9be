// A tagger against gold tags, which it never sees.
#pragma once

#include <vector>

#include "engine/core/host/tagger.hpp"
#include "engine/learning/eval/evaluation.hpp"

namespace cotag {

// In the user's tags.
struct Scoring {
  std::vector<Tag> predicted;
  Evaluation evaluation;
};

// A copy to hand to a tagger.
Corpus without_tags(Corpus gold);

Scoring score_tagger(const Runtime& runtime, const Tagger& tagger, const Corpus& gold,
                     const StringTable* known_words = nullptr);

}  // namespace cotag

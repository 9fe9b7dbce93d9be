// Learns where the seed's sentences end in running text, where that beats the rules.
#pragma once

#include <optional>
#include <span>

#include "engine/learning/eval/text_score.hpp"
#include "engine/learning/layers/layer_growing.hpp"
#include "engine/learning/layers/written.hpp"

namespace cotag {

struct LearnedSentences {
  std::optional<Layer> layer;
  // Sentences with both ends right, among those held out. Empty when the seed is too small.
  Tally by_rules;
  Tally by_layer;
};

// `written` are the seed's sentences. The inputs give the pools, and the rules.
LearnedSentences learn_sentences(const Runtime& runtime, const LayerGrower& grower, const Corpus& seed,
                                 std::span<const WrittenSentence> written, const Inputs& inputs);

}  // namespace cotag

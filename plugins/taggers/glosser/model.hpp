// All that the glosser has learned, and how it chooses by it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cotag/sdk/tagger.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "plugins/sdk/learning/frozen_table.hpp"
#include "plugins/taggers/glosser/features.hpp"

namespace cotag::glosser {

struct Model {
  Knowledge knowledge() const { return {inventory, grammar, paradigms}; }

  Inventory inventory;
  std::vector<SeedSentence> sentences;
  std::vector<Letters> pool_words;
  std::vector<uint64_t> common_words;  // of translations, in order. They are no guess at a new stem.
  bool glosses_marks = false;          // the seed repeats punctuation in its lines
  FrozenTable<float> screen;           // drops the hopeless options of a word, by their general features
  FrozenTable<float> weights;
  // These follow from the rest, and from the grammar's usage.
  Grammar grammar;
  Paradigms paradigms;
  Precedents precedents;
};

// Without `entries`, the lexicon is left out.
Model learn(Host host, Setup setup, const Training& training, const cotag_interlinear& lines,
            const cotag_interlinear* entries);

inline void to_probabilities(std::vector<float>& scores) {
  const float best = *std::max_element(scores.begin(), scores.end());
  float sum = 0;
  for (float& score : scores) sum += score = std::exp(score - best);
  for (float& score : scores) score /= sum;
}

// Keeps the type's likeliest options in their order, with all the features of the word.
template <class Weights>
void screen_options(const Knowledge& knowledge, const Weights& screen, WordType& type) {
  // These trade time against the chance that context would have picked an option. Tuned on dev.
  constexpr size_t most = 10;
  constexpr float widest = 6.5F;
  std::vector<Option>& options = type.options;
  for (Option& option : options) option.score = score_of(screen, option.features);
  std::stable_sort(options.begin(), options.end(),
                   [](const Option& one, const Option& other) { return one.score > other.score; });
  while (options.size() > 1 && (options.size() > most || options.back().score < options[0].score - widest))
    options.pop_back();
  for (Option& option : options) add_particulars(knowledge, type, option);
}

}  // namespace cotag::glosser

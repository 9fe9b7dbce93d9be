// Which words to check, and how right the corpus is.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/learning/held_out/estimate.hpp"
#include "engine/tools/labelling/corpus/search.hpp"

namespace cotag::labelling {

// Those most likely wrong, with a few from further down, which the estimate needs. The most urgent comes first.
std::vector<Hit> words_to_check(const TaggedPool& pool, size_t column, size_t count, uint64_t random_seed);
// Those of one spelling together, each group where its most urgent one stood.
void group_like_words(const TaggedPool& pool, std::vector<Hit>& hits);
// What the words that an answer labels for the first time say of the guesses.
std::vector<Check> checks_of(const TaggedPool& pool, const Answer& answer, const Answer* stored);

struct Rightness {
  Interval score;     // the share of right words; for spans, of the words that are or should be in one
  size_t checks = 0;  // that it rests on
  size_t to_98 = 0;   // how many more words to check
  size_t to_99 = 0;
};

// Nothing without a model of the layer.
std::optional<Rightness> rightness_of(const TaggedPool& pool, size_t column);

}  // namespace cotag::labelling

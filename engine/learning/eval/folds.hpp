// The one way to deal sentences into folds.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/core/corpus/corpus.hpp"

namespace cotag {

// With so many, documents are kept whole.
inline constexpr uint32_t documents_per_fold = 4;

struct Dealt {
  uint32_t sentence;
  uint32_t fold;
};

// In the random order of the dealing. Documents stay whole where there are enough, since their sentences share
// words.
std::vector<Dealt> deal_folds(const Sentences& text, uint32_t folds, uint64_t random_seed);

}  // namespace cotag

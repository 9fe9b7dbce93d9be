// Scoring a run on parts of its own seed.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/learning/eval/evaluation.hpp"
#include "engine/learning/held_out/pool_shift.hpp"
#include "engine/learning/loop/loop.hpp"

namespace cotag {

struct SeedFold {
  Corpus rest;
  Corpus held_out;
};

// Parts of the smallest seed file, each with all the rest of the seed.
std::vector<SeedFold> seed_folds(const Material& material, uint32_t folds, uint64_t random_seed);

// One flag a token of the seed: those of its smallest file.
std::vector<bool> own_tokens(const Material& material);

// The fold of each seed sentence, or `folds` for one that is never held out. `sample` has a flag for each token
// of the seed.
std::vector<uint32_t> shuffled_folds(const Corpus& seed, const std::vector<bool>& sample, uint32_t folds,
                                     uint64_t random_seed);
// The same with sentences that stand together, since neighbours share their words more than new text does.
std::vector<uint32_t> stretch_folds(const Corpus& seed, const std::vector<bool>& sample, uint32_t folds);

// Holds out the sample in each of the first `folds_run` folds in turn, and runs the whole loop on all other
// labels. The folds run in parallel.
Evaluation cross_validate(const Runtime& runtime, const Settings& settings, const Material& material,
                          const Derived& derived, const std::vector<bool>& sample,
                          const std::vector<uint32_t>& fold_of, uint32_t folds_run, PoolShift* shift = nullptr);

// The sentences of the seed that have a word of the sample.
std::vector<uint32_t> sentences_of(const Corpus& seed, const std::vector<bool>& sample);

}  // namespace cotag

// Scoring a run on parts of its own seed.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/learning/eval/evaluation.hpp"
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

// Holds out each of `folds` parts of the sample in turn, or only the first `folds_run` of them, and runs the
// whole loop on all other labels. `sample` has a flag for each token of the seed. The folds run in parallel.
Evaluation cross_validate(const Runtime& runtime, const Settings& settings, const Material& material,
                          const Derived& derived, const std::vector<bool>& sample, uint32_t folds,
                          uint32_t folds_run);

// The sentences of the seed that have a word of the sample.
std::vector<uint32_t> sentences_of(const Corpus& seed, const std::vector<bool>& sample);

}  // namespace cotag

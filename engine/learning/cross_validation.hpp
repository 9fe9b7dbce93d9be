// Scoring a run on parts of its own seed.
#pragma once

#include "engine/eval/evaluation.hpp"
#include "engine/loop/loop.hpp"

namespace cotag {

// Holds out each of `folds` parts of the smallest seed file in turn, or only the first `folds_run` of them, and
// runs the whole loop on the rest. The folds run in parallel.
Evaluation cross_validate(const Runtime& runtime, const Settings& settings, const Material& material,
                          uint32_t folds, uint32_t folds_run);

}  // namespace cotag

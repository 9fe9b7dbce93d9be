// What the default recipe settles by itself, on held-out parts of the seed.
#pragma once

#include "engine/loop/material.hpp"

namespace cotag {

// Scores of the first training, before any round.
struct Tuning {
  std::optional<double> estimate;             // cross-validated
  std::optional<double> estimate_seed_alone;  // the same without word vectors
  std::optional<double> dev_seed_alone;
  bool pool_is_useless = false;
};

// May reweigh the seed files, and drops word vectors that do harm. Those from a tiny or foreign pool alone must
// prove that they help.
Tuning tune(const Runtime& runtime, const Settings& settings, Material& material, bool vectors_from_pool_alone);

}  // namespace cotag

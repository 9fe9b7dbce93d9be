// What the default recipe settles by itself, on held-out parts of the seed.
#pragma once

#include "engine/loop/material.hpp"

namespace cotag {

struct Tuning {
  std::optional<double> estimate;             // cross-validated, before any round
  std::optional<double> estimate_seed_alone;  // the same without the pool
};

// May reweigh the seed files, and drop word vectors that do harm.
Tuning tune(const Runtime& runtime, const Settings& settings, Material& material);

}  // namespace cotag

// What the default recipe settles by itself, on held-out parts of the seed.
#pragma once

#include <optional>

#include "engine/learning/held_out/estimate.hpp"
#include "engine/learning/layers/layer_summary.hpp"
#include "engine/learning/teaching/trust.hpp"

namespace cotag {

// Scores of the first training, before any round.
struct Tuning {
  std::optional<Estimate> estimate;
  std::optional<double> estimate_seed_alone;  // the same without word vectors
  std::optional<Interval> gain;               // of the one over the other
  std::optional<double> dev_seed_alone;
  bool pool_is_useless = false;
  LayerSummary layers;
  std::optional<Weighing> weighing;  // where the run was given teachers
};

// With many tags, the settings of a rival tagger that is clearly ahead on held-out parts of the seed.
std::optional<Settings> better_rival(const Runtime& runtime, const Settings& settings, const Material& material,
                                     const Derived& derived);

// May reweigh the seed files, and drops word vectors that do harm. Those from a tiny or foreign pool alone must
// prove that they help.
Tuning tune(const Runtime& runtime, const Settings& settings, Material& material, Derived& derived,
            bool vectors_from_pool_alone);

}  // namespace cotag

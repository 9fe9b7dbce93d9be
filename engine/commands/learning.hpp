// What `bootstrap` and `train` share: from their options to a model.
#pragma once

#include "engine/commands/command.hpp"
#include "engine/learning/learner.hpp"

namespace cotag {

// Reads the input that the options name.
Learner make_learner(const Request& request, bool bootstraps, bool takes_additions = false);
// Writes --output, or cross-validates for --folds.
Result run_learning(const Request& request, bool bootstraps);

}  // namespace cotag

// The options of `bootstrap` and `train`, and how they must fit together.
#pragma once

#include <cstddef>

#include "engine/commands/command.hpp"
#include "engine/learning/settings/settings.hpp"

namespace cotag {

namespace common {
// The options of both commands, but for --seed and --pool.
Table learning();
OptionSpec seed();
OptionSpec lexicon(const char* help);
OptionSpec pool_sample();
}  // namespace common

// `trials` is the number of combinations that their lists of values give.
void check_learning_options(const Options& options, size_t trials);
void warn_of_idle_options(const Request& request, const Settings& settings);

}  // namespace cotag

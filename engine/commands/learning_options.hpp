// The options of `bootstrap` and `train`, and how they must fit together.
#pragma once

#include "engine/commands/command.hpp"
#include "engine/loop/material.hpp"

namespace cotag {

namespace common {
// The options of both commands, but for --seed and --pool.
Table learning();
OptionSpec seed();
}  // namespace common

void check_grid(const Options& options, const std::vector<Settings>& grid, const Inputs& inputs);
void warn_of_idle_options(const Request& request, const Settings& settings);

}  // namespace cotag

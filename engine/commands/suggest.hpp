// What `suggest` shares with a program's loop.
#pragma once

#include "engine/commands/command.hpp"
#include "engine/tools/labelling/suggestion.hpp"

namespace cotag {

namespace common {
// --budget, --unit, --random-share, --select, --random-seed
Table asking();
}  // namespace common

Query query_of(const Options& options);

}  // namespace cotag

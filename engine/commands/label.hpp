// From the options of `label` to a project. The page itself is a binding's work.
#pragma once

#include "engine/commands/command.hpp"
#include "engine/tools/labelling/store/intake.hpp"

namespace cotag {

labelling::ProjectOptions project_options_of(const Request& request);

}  // namespace cotag

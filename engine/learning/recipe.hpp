// The one place where the engine knows plugins by name.
#pragma once

#include <string_view>

#include "engine/base/options.hpp"

namespace cotag {

// The options that a recipe stands for; none for an unknown name.
Options::Entries recipe_options(std::string_view name);

}  // namespace cotag

// Works out how to read an input, from its first lines and the options.
#pragma once

#include "engine/formats/stream/input.hpp"
#include "engine/formats/stream/layout.hpp"

namespace cotag {

Layout detect_layout(Input& input);

}  // namespace cotag

// The request of a front end whose sentences come from elsewhere. Only for source files, as json.hpp is.
#pragma once

#include "engine/tools/labelling/project.hpp"
#include "engine/tools/labelling/store/as_json.hpp"

namespace cotag::labelling {

// The id that a sentence of this text has, and any answer to it.
Json on_find(Project& project, const Json& arguments);

}  // namespace cotag::labelling

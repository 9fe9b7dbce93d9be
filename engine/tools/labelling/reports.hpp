// The requests that only tell how a project stands. Only for source files, as json.hpp is.
#pragma once

#include "engine/tools/labelling/project.hpp"
#include "engine/tools/labelling/store/as_json.hpp"

namespace cotag::labelling {

Json on_status(Project& project, const Json& arguments);
Json on_answers(Project& project, const Json& arguments);
Json on_uses(Project& project, const Json& arguments);
Json on_progress(Project& project, const Json& arguments);
Json on_review(Project& project, const Json& arguments);
Json on_losses(Project& project, const Json& arguments);

}  // namespace cotag::labelling

// A project's edge: requests and replies in JSON, as docs/programming/label-api.md describes them.
#pragma once

#include <string_view>

#include "engine/core/base/result.hpp"
#include "engine/tools/labelling/project.hpp"

namespace cotag::labelling {

Result reply_to(Project& project, std::string_view request, std::string_view arguments);

}  // namespace cotag::labelling

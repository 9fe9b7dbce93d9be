// The request `annotate`, for any program.
#pragma once

#include <string>

#include "json.hpp"
#include "models.hpp"

namespace serve {

// The reply, as JSON.
std::string annotate(const Models& models, const Json& request);

}  // namespace serve

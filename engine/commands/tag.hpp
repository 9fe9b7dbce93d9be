// What `tag` shares with `eval`.
#pragma once

#include <optional>

#include "engine/commands/command.hpp"
#include "engine/core/layers/annotator.hpp"
#include "engine/learning/adapting/adapt.hpp"

namespace cotag {

namespace common {
// --adapt, --adapt-by
Table adapting();
}  // namespace common

inline Annotator make_annotator(const Request& request, const Model& model) {
  return {request.runtime, model, label_options(request.options), request.options.text("use")};
}
// Nothing without --adapt.
std::optional<Adapter> make_adapter(const Request& request, const Model& model);

}  // namespace cotag

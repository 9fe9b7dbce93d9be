// What `tag` shares with the tagger objects of the C API.
#pragma once

#include "engine/commands/command.hpp"
#include "engine/host/labeller.hpp"

namespace cotag {

namespace common {
// --use, --confidence, --nbest, --keep-tags
Table labelling();
}  // namespace common

Labeller make_labeller(const Request& request, const Model& model);

}  // namespace cotag

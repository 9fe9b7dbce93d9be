// What the functions beyond tagging share.
#pragma once

#include "capi/src/tagging/handles.hpp"
#include "engine/commands/command.hpp"

namespace cotag::capi {

cotag_result* new_result(Result result);
Request make_request(const cotag_context* context, const cotag_options* options, common::Table table);
// With the options of `train` or `bootstrap` that make sense without a file to write.
Request learning_request(const cotag_context* context, const cotag_options* options, const char* command);

}  // namespace cotag::capi

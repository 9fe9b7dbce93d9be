// Learning a model at one go, and saving it.
#include "engine/commands/learning.hpp"

#include "capi/src/requests.hpp"
#include "engine/core/base/output.hpp"

using namespace cotag;
using namespace cotag::capi;

namespace {

cotag_status learn(const cotag_context* context, const cotag_options* options, bool bootstraps,
                   cotag_model** model, cotag_result** summary, cotag_error** error) {
  if (summary != nullptr) *summary = nullptr;
  return produce(model, error, [&] {
    const Request request = learning_request(context, options, bootstraps ? "bootstrap" : "train");
    const Learned best = make_learner(request, bootstraps).finish();
    std::unique_ptr<cotag_model> learned(new_model(best.model));
    if (summary != nullptr) *summary = new_result(describe(best.summary));
    return learned.release();
  });
}

}  // namespace

Request capi::learning_request(const cotag_context* context, const cotag_options* options,
                               const char* command) {
  common::Table table = find_command(command).options;
  std::erase_if(table,
                [](const OptionSpec& option) { return option.name == "output" || option.name == "folds"; });
  return make_request(context, options, std::move(table));
}

cotag_status cotag_model_train(const cotag_context* context, const cotag_options* options, cotag_model** model,
                               cotag_result** summary, cotag_error** error) {
  return learn(context, options, false, model, summary, error);
}

cotag_status cotag_model_bootstrap(const cotag_context* context, const cotag_options* options,
                                   cotag_model** model, cotag_result** summary, cotag_error** error) {
  return learn(context, options, true, model, summary, error);
}

cotag_status cotag_model_save_file(const cotag_model* model, const char* path, cotag_error** error) {
  return barrier(error, [&] {
    write_file(Runtime(1), needed_text(path, "path"), needed(model, "model").model->save(Runtime(1)));
  });
}

cotag_status cotag_model_save_buffer(const cotag_model* model, cotag_buffer** buffer, cotag_error** error) {
  return produce(buffer, error,
                 [&] { return new cotag_buffer{needed(model, "model").model->save(Runtime(1))}; });
}

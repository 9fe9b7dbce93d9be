// `bootstrap` and `train` as commands: --folds, and writing the model.
#include <filesystem>

#include "engine/base/error.hpp"
#include "engine/base/output.hpp"
#include "engine/commands/learning.hpp"
#include "engine/learning/cross_validation.hpp"

namespace cotag {

Result Learning::run_command(const Request& request, bool bootstraps) {
  if (!request.options.given("output") && !request.options.given("folds")) {
    fail(Fault::usage, "--output MODEL is missing: the model to write.");
  }
  return Learning(request, bootstraps).write_model();
}

Result Learning::write_model() {
  const Options& options = request_.options;
  std::optional<Result> validation;
  if (options.given("folds")) {
    prepare();
    const uint32_t folds = options.integer("folds");
    validation = describe(cross_validate(request_.runtime, grid_[0], *material_, folds, folds));
    validation->text = fmt::format("{}-fold cross-validation on the seed\n{}", folds, validation->text);
    if (!options.given("output")) return *validation;
  }
  try {
    write_file(request_.runtime, options.text("output"), finish().save(request_.runtime.uncancellable()));
  } catch (const Error& error) {
    if (error.fault() == Fault::cancelled) keep_interrupted_model();
    throw;
  }
  request_.runtime.note("wrote " + options.text("output"));
  if (options.text("output") == "-") return {best_summary().json, ""};
  return validation.value_or(best_summary());
}

// A model that already lies at the output path is never replaced by an unfinished one.
void Learning::keep_interrupted_model() {
  const std::string wanted = request_.options.text("output");
  if (current_) consider_current();
  if (!best_ || is_stream(wanted)) return;
  std::string path = wanted;
  std::error_code ignored;
  for (int number = 1; std::filesystem::exists(path, ignored); ++number)
    path = fmt::format("{}.interrupted-{}", wanted, number);
  const Runtime saving = request_.runtime.uncancellable();
  write_file(saving, path, best_->model.save(saving));
  const std::string trial =
      grid_.size() > 1 ? fmt::format(" of trial {}, the best so far,", best_->number) : "";
  saving.warn(fmt::format("interrupted; the model of round {}{} is in {}", best_->round, trial, path));
}

}  // namespace cotag

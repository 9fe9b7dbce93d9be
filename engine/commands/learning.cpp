#include "engine/commands/learning.hpp"

#include "engine/base/error.hpp"
#include "engine/base/json.hpp"
#include "engine/commands/learning_inputs.hpp"
#include "engine/commands/learning_options.hpp"
#include "engine/learning/pool_vectors.hpp"

namespace cotag {

Learning::Learning(const Request& request, bool bootstraps) : request_(request) {
  const Options& options = request_.options;
  if (options.given("time-limit")) {
    deadline_ = Run::Clock::now() +
                std::chrono::milliseconds(static_cast<int64_t>(options.number("time-limit") * 1000));
  }
  // A misspelt plugin or option shows before any file is read.
  settings_grid(request_.registry, options, {bootstraps, false});
  Inputs inputs = read_labelled_inputs(request_);
  grid_ = settings_grid(request_.registry, options,
                        {bootstraps, Tagset(inputs.tag_names()).are_spans(), inputs.in_xpos});
  check_grid(options, grid_, inputs);
  warn_of_idle_options(request_, grid_[0]);
  read_unlabelled_inputs(request_, inputs);
  warn_of_flaws(request_, inputs);
  material_ = std::make_shared<Material>(request_.runtime, inputs, grid_[0]);
  for (const Settings& settings : grid_) check_plan(settings, *material_);
  open_folders();
  request_.runtime.note(fmt::format("recipe '{}': {}", grid_[0].recipe, as_flags(grid_[0].entries())));
}

void Learning::prepare() {
  if (std::exchange(prepared_, true)) return;
  const VectorSources sources{request_.options.text("counts"), request_.options.text("vectors")};
  if (grid_[0].wants_vectors()) {
    material_->vectors = make_vectors(request_.runtime, *material_, sources, grid_[0].dimensions);
  }
  const bool has_choices = grid_[0].rounds > 0 || material_->seed_file_starts.size() > 2;
  if (grid_[0].self_tuning && has_choices) {
    tuning_ = tune(request_.runtime, grid_[0], *material_,
                   sources.vectors_path.empty() && sources.counts_path.empty());
  }
  for (Settings& settings : grid_) {
    if (tuning_.pool_is_useless && !request_.options.given("rounds")) settings.rounds = 0;
  }
}

Run Learning::start(size_t combination) {
  prepare();
  return {request_.runtime,
          request_.registry,
          Loop(request_.runtime, grid_[combination], material_),
          std::exchange(folders_[combination], std::nullopt),
          deadline_,
          [this](const Run& run) { return summarize(run); }};
}

Run Learning::start() {
  if (grid_.size() > 1) fail(Fault::usage, "a loop that you step takes one value for each option.");
  return start(0);
}

std::optional<double> Learning::consider_current() {
  const Result summary = summarize(*current_);
  const Json dev = Json::parse(summary.json)["dev"];
  const auto score = dev.is_null() ? std::nullopt : std::optional(dev.get<double>());
  ++trials_considered_;
  if (!best_ || score > best_->score)
    best_ = Trial{trials_considered_, current_->loop().state().round, score, current_->loop().model(), summary};
  current_.reset();
  return score;
}

Model Learning::finish() {
  Json trials = Json::array();
  std::string table;
  for (size_t combination = 0; combination < grid_.size(); ++combination) {
    const std::string flags = as_flags(grid_[combination].entries());
    if (grid_.size() > 1)
      request_.runtime.note(fmt::format("trial {} of {}: {}", combination + 1, grid_.size(), flags));
    current_.emplace(start(combination));
    current_->finish();
    const std::optional<double> score = consider_current();
    trials.push_back({{"options", flags}, {"dev", or_null(score)}});
    table += fmt::format("dev {:6.2f}  {}\n", score.value_or(0), flags);
  }
  if (grid_.size() > 1) {
    Json json = Json::parse(best_->summary.json);
    json["grid"] = trials;
    best_->summary = {
        dump(json), fmt::format("{}Kept: {}\n{}", table, as_flags(best_->model.settings), best_->summary.text)};
  }
  return best_->model;
}

}  // namespace cotag

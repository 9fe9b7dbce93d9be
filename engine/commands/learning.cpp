#include "engine/commands/learning.hpp"

#include "engine/commands/learning_inputs.hpp"
#include "engine/commands/learning_options.hpp"
#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/model/envelope.hpp"
#include "engine/core/text/splitting/habits.hpp"
#include "engine/formats/bytes/byte_source.hpp"
#include "engine/formats/vectors/vector_file.hpp"
#include "engine/learning/settings/recipe.hpp"
#include "engine/learning/teaching/trust.hpp"

namespace cotag {
namespace {

// Of a file's bytes, for an input that is not read as sentences.
uint64_t file_fingerprint(const Runtime& runtime, const std::string& path) {
  // A pipe can be read only once, and the run needs what it holds.
  constexpr uint64_t unread = 1;
  const std::optional<os::Identity> identity = os::identity_of(path);
  if (path == "-" || (identity ? identity->kind == os::Identity::Kind::other : is_stream(path))) return unread;
  const auto source = open_bytes(runtime, path);
  std::string block(size_t{1} << 20U, '\0');
  uint64_t sum = 0;
  while (const size_t size = source->read(block.data(), block.size()))
    sum = checksum({block.data(), size}, sum);
  return sum;
}

RunOptions run_options_of(const Request& request) {
  const Options& options = request.options;
  const Runtime& runtime = request.runtime;
  RunOptions run_options{.keeps_rounds = options.given("rounds"),
                         .run_dir = options.text("run-dir"),
                         .resume = options.flag("resume"),
                         .identity = {.command = options.entries()}};
  for (const char* key : {"vectors", "counts"}) {
    if (!run_options.run_dir.empty())
      run_options.identity.fingerprints.emplace_back(
          key, options.given(key) ? file_fingerprint(runtime, options.text(key)) : 0);
  }
  VectorSources& sources = run_options.vectors;
  sources.from_pool_alone = !options.given("vectors") && !options.given("counts");
  if (const std::string path = options.text("counts"); !path.empty())
    sources.counts = [runtime, path](const Layers&) {
      return ContextCounts::load(runtime, read_file(runtime, path), path);
    };
  if (const std::string path = options.text("vectors"); !path.empty())
    sources.given = [runtime, path](const StringTable& words, uint32_t size) {
      return read_vector_file(runtime, path, words, size);
    };
  if (options.given("time-limit")) {
    run_options.deadline = Run::Clock::now() +
                           std::chrono::milliseconds(static_cast<int64_t>(options.number("time-limit") * 1000));
  }
  return run_options;
}

// A model that already lies at the output path is never replaced by an unfinished one.
void keep_interrupted_model(const Request& request, Learner& learner) {
  const std::string wanted = request.options.text("output");
  const std::optional<Learned> best = learner.result();
  if (!best || is_stream(wanted)) return;
  std::string path = wanted;
  for (int number = 1; path_exists(path); ++number) path = fmt::format("{}.interrupted-{}", wanted, number);
  const Runtime saving = request.runtime.uncancellable();
  write_file(saving, path, best->model.save(saving));
  const std::string trial =
      learner.trial_count() > 1 ? fmt::format(" of trial {}, the best so far,", best->trial) : "";
  saving.warn(
      fmt::format("interrupted; the model of round {}{} is in {}", best->summary.rounds(), trial, path));
}

Result write_learned_model(const Request& request, Learner& learner) try {
  const std::string output = request.options.text("output");
  const Learned learned = learner.finish();
  write_file(request.runtime, output, learned.model.save(request.runtime.uncancellable()));
  request.runtime.note("wrote " + output);
  return describe(learned.summary);
} catch (const Error& error) {
  if (error.fault() == Fault::cancelled) keep_interrupted_model(request, learner);
  throw;
}

}  // namespace

Learner make_learner(const Request& request, bool bootstraps, bool takes_additions) {
  Options options = with_encoder_as_teacher(request.registry, request.options);
  RunOptions run_options = run_options_of(request);
  run_options.takes_additions = takes_additions;
  const int release = run_options.resume ? release_of_run(request.runtime, run_options.run_dir) : 0;
  run_options.splits_by_rules = release == 1;
  // A misspelt plugin or option shows before any file is read.
  check_learning_options(options, settings_grid(request.registry, options, {bootstraps}).size());
  std::string column;
  Inputs inputs = read_labelled_inputs(request, &column);
  if (run_options.splits_by_rules)
    inputs.token_habits = Habits::load(inputs.token_habits).of_first_release().store();
  if (release == 2) inputs.token_habits = Habits::load(inputs.token_habits).of_second_release().store();
  const LayerSpec& own = inputs.layers[0];
  const std::string recipe = recipe_of(own.kind, inputs.tag_names());
  for (const std::string& value : is_tagged_as_is(own.kind) || options.given("tagger")
                                      ? std::vector<std::string>()
                                      : options.all("layer-tagger")) {
    if (value.starts_with(own.name + "=")) options.add("tagger", value.substr(own.name.size() + 1));
  }
  const Task task{.bootstraps = bootstraps,
                  .recipe = recipe == "composite" && run_options.splits_by_rules ? "default" : recipe,
                  .column = column,
                  .has_list = options.given("lexicon") && options.given("pool"),
                  .has_seed = !inputs.seeds.empty() || !inputs.noisy.empty() || !inputs.tagger_seeds.empty()};
  const std::vector<Settings> grid = settings_grid(request.registry, options, task);
  if (options.given("teacher"))
    run_options.untaught = settings_grid(request.registry, without_teachers(options), task);
  check_labels(grid, inputs);
  warn_of_idle_options(request, grid[0]);
  if (!run_options.resume) rehearse_teachers(request.runtime, grid[0], inputs);
  // Release 1 held all of a pool, and its runs go on as they began.
  read_unlabelled_inputs(
      request, inputs, run_options.splits_by_rules ? 0 : request.options.integer("pool-sample"),
      grid[0].wants_vectors() && grid[0].dimensions > 0 && !options.given("counts"), run_options.vectors);
  warn_of_flaws(request, inputs);
  Learner learner(request.runtime, request.registry, grid, std::move(inputs), std::move(run_options));
  // An output may lie in the run folder, which is there only now.
  if (options.given("run-dir") && options.given("output")) {
    spare_run_files(options.text("output"));
    check_output(options.text("output"), {});
  }
  return learner;
}

Result run_learning(const Request& request, bool bootstraps) {
  const Options& options = request.options;
  if (!options.given("output") && !options.given("folds"))
    fail(Fault::usage, "--output MODEL is missing: the model to write.");
  Learner learner = make_learner(request, bootstraps);
  std::optional<Result> validation;
  if (options.given("folds")) {
    const uint32_t folds = options.integer("folds");
    validation = describe(learner.validate(folds));
    validation->text = fmt::format("{}-fold cross-validation on the seed\n{}", folds, validation->text);
    if (!options.given("output")) return *validation;
  }
  const Result summary = write_learned_model(request, learner);
  return options.text("output") == "-" ? Result{summary.json, ""} : validation.value_or(summary);
}

}  // namespace cotag

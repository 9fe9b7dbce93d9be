#include "engine/commands/learning.hpp"

#include <filesystem>

#include "engine/base/error.hpp"
#include "engine/base/json.hpp"
#include "engine/base/output.hpp"
#include "engine/base/strings.hpp"
#include "engine/commands/learning_inputs.hpp"
#include "engine/loop/cross_validation.hpp"
#include "engine/loop/pool_vectors.hpp"
#include "engine/model/envelope.hpp"
#include "engine/text/byte_source.hpp"

namespace cotag {
namespace {

uint64_t file_checksum(const Runtime& runtime, const std::string& path) {
  const auto source = open_bytes(runtime, path);
  std::string block(size_t{1} << 20U, '\0');
  uint64_t sum = 0;
  while (const size_t size = source->read(block.data(), block.size()))
    sum = checksum({block.data(), size}, sum);
  return sum;
}

void check_grid(const Options& options, const std::vector<Settings>& grid, const Inputs& inputs) {
  if (grid.size() > 1 && inputs.dev.empty()) {
    fail(Fault::usage, "lists of values give {} combinations, and --dev FILE is needed to choose among them.",
         grid.size());
  }
  if (grid.size() > 1 && options.given("folds")) fail(Fault::usage, "--folds takes one value for each option.");
  if (options.flag("resume") && !options.given("run-dir"))
    fail(Fault::usage, "--resume needs the --run-dir of the run.");
  const std::vector<std::string> names = grid[0].tagger_names();
  for (const auto& [name, seed] : inputs.tagger_seeds) {
    if (options.given("folds"))
      fail(Fault::usage, "--folds holds out parts of --seed. Leave out --tagger-seed.");
    if (std::find(names.begin(), names.end(), name) != names.end()) continue;
    fail(Fault::usage, "--tagger-seed names '{}', which is no tagger of this run. {}", name,
         suggest_name(name, names));
  }
  for (const std::string& name : names) {
    if (!inputs.seeds.empty() || !inputs.noisy.empty() || inputs.tagger_seeds.contains(name)) continue;
    fail(Fault::usage, "the tagger '{}' has no seed. Give --seed, or a --tagger-seed for it.", name);
  }
}

}  // namespace

OptionSpec common::seed() {
  return {.name = "seed",
          .type = OptionType::input,
          .placeholder = "FILE",
          .help = "labelled sentences; FILE:3 counts each three times",
          .repeats = true};
}

common::Table common::learning() {
  using enum OptionType;
  return {
      {.name = "output", .type = output, .placeholder = "MODEL", .help = "the model to write", .letter = 'o'},
      {.name = "tagger",
       .placeholder = "SPEC",
       .help = "a tagger, as name or name:key=value,key=value; key=1,2,4 tries each on --dev",
       .repeats = true},
      {.name = "noisy",
       .type = input,
       .placeholder = "FILE",
       .help = "sentences with unreliable tags, as from project",
       .repeats = true},
      {"noisy-weight", number, "F", "the weight of a noisy sentence", "1", 1e-6, 1e6},
      {"dev", input, "FILE", "labelled sentences to measure on and choose by"},
      {"lexicon", input, "FILE", "words with their possible tags, or names with their types"},
      {"vectors", input, "FILE", "word vectors in the text format of word2vec or fastText"},
      {"counts", input, "FILE", "saved context counts, to draw the word vectors from in place of the pool"},
      {"dimensions", integer, "N", "the size of the word vectors drawn from the pool; 0 draws none", "64", 0,
       512},
      {"punctuation-tags", flag, "", "give each punctuation mark a tag of its own while training"},
      {"no-self-tuning", flag, "", "do not cross-validate on the seed to weigh the seeds and try the pool"},
      {"folds", integer, "K", "print the score of K-fold cross-validation on the smallest seed file", "", 2,
       1000},
      random_seed()};
}

Learning::Learning(const Request& request, bool bootstraps) : request_(request) {
  const Options& options = request_.options;
  if (options.given("time-limit")) {
    deadline_ = Run::Clock::now() +
                std::chrono::milliseconds(static_cast<int64_t>(options.number("time-limit") * 1000));
  }
  // A misspelt plugin or option shows before any file is read.
  settings_grid(request_.registry, options, {bootstraps, false});
  Inputs inputs = read_labelled_inputs(request_);
  grid_ = settings_grid(request_.registry, options, {bootstraps, Tagset(inputs.tag_names()).are_spans()});
  check_grid(options, grid_, inputs);
  read_unlabelled_inputs(request_, inputs);
  warn_of_flaws(request_, inputs);
  material_ = std::make_shared<Material>(request_.runtime, inputs, grid_[0]);
  for (size_t combination = 0; combination < grid_.size(); ++combination) {
    check_plan(grid_[combination], *material_);
    folders_.push_back(open_folder(combination));
  }
  request_.runtime.note(fmt::format("recipe '{}': {}", grid_[0].recipe, as_flags(grid_[0].entries())));
}

std::optional<RunFolder> Learning::open_folder(size_t combination) const {
  const Options& options = request_.options;
  if (!options.given("run-dir")) return std::nullopt;
  RunIdentity identity{grid_[combination].entries(), material_->fingerprints(), options.entries()};
  for (const char* key : {"vectors", "counts"}) {
    identity.fingerprints.emplace_back(
        key, options.given(key) ? file_checksum(request_.runtime, options.text(key)) : 0);
  }
  const std::string trial = grid_.size() > 1 ? fmt::format("/trial-{}", combination + 1) : "";
  return RunFolder(options.text("run-dir") + trial, identity, options.flag("resume"));
}

void Learning::prepare() {
  if (std::exchange(prepared_, true)) return;
  const VectorSources sources{request_.options.text("counts"), request_.options.text("vectors")};
  if (grid_[0].wants_vectors()) {
    material_->vectors = make_vectors(request_.runtime, *material_, sources, grid_[0].dimensions);
  } else if (!sources.vectors_path.empty() || !sources.counts_path.empty()) {
    request_.runtime.warn("no tagger of this run uses word vectors, so --vectors and --counts do nothing.");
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

Model Learning::finish() {
  std::optional<Model> best;
  double best_score = -1;
  Json trials = Json::array();
  std::string table;
  for (size_t combination = 0; combination < grid_.size(); ++combination) {
    const std::string flags = as_flags(grid_[combination].entries());
    if (grid_.size() > 1)
      request_.runtime.note(fmt::format("trial {} of {}: {}", combination + 1, grid_.size(), flags));
    current_.reset();
    current_.emplace(start(combination));
    current_->finish();
    const Result summary = summarize(*current_);
    const Json dev = Json::parse(summary.json)["dev"];
    const double score = dev.is_null() ? 0 : dev.get<double>();
    trials.push_back({{"options", flags}, {"dev", dev}});
    table += fmt::format("dev {:6.2f}  {}\n", score, flags);
    if (score <= best_score) continue;
    best_score = score;
    best = current_->loop().model();
    best_summary_ = summary;
  }
  if (grid_.size() > 1) {
    Json json = Json::parse(best_summary_.json);
    json["grid"] = trials;
    best_summary_ = {dump(json),
                     fmt::format("{}Kept: {}\n{}", table, as_flags(best->settings), best_summary_.text)};
  }
  return std::move(*best);
}

// A model that already lies at the output path is never replaced by an unfinished one.
void Learning::keep_interrupted_model() const {
  std::string path = request_.options.text("output");
  if (!current_ || path == "-") return;
  std::error_code ignored;
  const std::string wanted = path;
  for (int number = 1; std::filesystem::exists(path, ignored); ++number)
    path = fmt::format("{}.interrupted-{}", wanted, number);
  write_file(path, current_->loop().model().save(request_.runtime.uncancellable()));
  request_.runtime.warn(
      fmt::format("interrupted; the model of round {} is in {}", current_->loop().state().round, path));
}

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
    write_file(options.text("output"), finish().save(request_.runtime.uncancellable()));
  } catch (const Error& error) {
    if (error.fault() == Fault::cancelled) keep_interrupted_model();
    throw;
  }
  request_.runtime.note("wrote " + options.text("output"));
  if (options.text("output") == "-") return {best_summary_.json, ""};
  return validation.value_or(best_summary_);
}

}  // namespace cotag

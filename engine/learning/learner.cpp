#include "engine/learning/learner.hpp"

#include <algorithm>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/learning/held_out/cross_validation.hpp"
#include "engine/learning/layers/plan.hpp"
#include "engine/learning/seeds/answers.hpp"
#include "engine/learning/seeds/list_matches.hpp"

namespace cotag {

void check_labels(const std::vector<Settings>& grid, const Inputs& inputs) {
  if (grid.size() > 1 && inputs.dev.empty()) {
    fail(Fault::usage, "lists of values give {} combinations, and --dev FILE is needed to choose among them.",
         grid.size());
  }
  const std::vector<std::string> names = grid[0].tagger_names();
  for (const auto& [name, seed] : inputs.tagger_seeds) {
    if (std::find(names.begin(), names.end(), name) != names.end()) continue;
    fail(Fault::usage, "--tagger-seed names '{}', which is no tagger of this run. {}", name,
         suggest_name(name, names));
  }
  for (const std::string& name : names) {
    if (!inputs.seeds.empty() || !inputs.noisy.empty() || grid[0].match_weight > 0 ||
        inputs.tagger_seeds.contains(name))
      continue;
    fail(Fault::usage, "the tagger '{}' has no seed. Give --seed, or a --tagger-seed for it.", name);
  }
}

namespace {

// Labels that were picked are a file of their own, as a sheet is. Others go on from the end of the seed.
void add_labels(const Runtime& runtime, Corpus labels, Inputs& inputs) {
  for (const Annotation& column : labels.source(0).document->columns) {
    if (column.is_filled() && !is_known_layer(column.name) && find_layer(inputs.layers, column.name) == nullptr)
      runtime.warn(fmt::format("{} has values of {}, which this run does not learn. Check its spelling.",
                               labels.name(), shown(column.name)));
  }
  fill_no_features(runtime, labels);
  settle_labels(inputs.layers, labels);
  fill_outside(runtime, {&labels, 1});
  const auto says_something = [&](const LayerSpec& layer) {
    const Annotation* column = labels.source(0).document->labels(layer.name);
    return column != nullptr && column->is_filled();
  };
  if (labels.tagged_count() == 0 && std::none_of(inputs.layers.begin(), inputs.layers.end(), says_something))
    fail(Fault::input, "{} has no label of {}. Give labelled sentences, or add these as text.", labels.name(),
         inputs.layers[0].title());
  // A few words are no fair sample of a tagset, though they show whether it is one of spans.
  constexpr size_t fewest_to_compare = 50;
  if (!inputs.seeds.empty() && is_tagged_as_is(inputs.layers[0].kind) &&
      (labels.tagged_count() >= fewest_to_compare ||
       Tagset(labels.used_tags()).are_spans() != Tagset(inputs.seeds[0].used_tags()).are_spans()))
    check_same_tagset(runtime, inputs.seeds[0], labels, "Label both alike.");
  const auto extend = [&](Corpus& seed) {
    (seed = seed.retagged([&](uint32_t token) { return seed.tag_name(token); })).append(labels);
  };
  for (auto& [name, seed] : inputs.tagger_seeds) extend(seed);
  Corpus* alike = nullptr;
  for (Corpus& seed : inputs.seeds) {
    if (is_chosen(seed) == is_chosen(labels) &&
        (alike == nullptr || seed.tagged_count() < alike->tagged_count()))
      alike = &seed;
  }
  alike != nullptr ? extend(*alike) : inputs.seeds.push_back(labels);
}

void match_list(const Runtime& runtime, const Settings& settings, const Material& material, Derived& derived) {
  derived.listed = label_by_list(runtime, settings, material, derived.vectors);
  if (derived.listed.empty() && material.seed.empty() && material.noisy.empty()) {
    fail(Fault::input,
         "no entry of the lexicon {} is in the pool, so there is nothing to learn from. Entries match whole "
         "words, with their capitals. Give a pool that uses them, or labelled sentences as a seed.",
         material.tagset.are_spans() ? "of names" : "that has just one tag");
  }
  runtime.note(fmt::format("the lexicon labels {} of the pool", counted(derived.listed.size(), "sentence")));
}

// The estimate is for the pool, so it bears the cost of splitting that.
void allow_for_splitting(Tuning& tuning) {
  const auto cost = tuning.layers.splitting_cost();
  if (!cost || !tuning.layers.pool_is_raw || !tuning.estimate) return;
  Interval& score = tuning.estimate->score;
  for (double* figure : {&score.value, &score.low, &score.high}) *figure = std::max(0.0, *figure - *cost);
  if (tuning.estimate_seed_alone)
    tuning.estimate_seed_alone = std::max(0.0, *tuning.estimate_seed_alone - *cost);
}

}  // namespace

Learner::Learner(Runtime runtime, Registry& registry, std::vector<Settings> grid, Inputs inputs,
                 RunOptions options)
    : runtime_(std::move(runtime)),
      registry_(&registry),
      grid_(std::move(grid)),
      options_(std::move(options)),
      folders_(grid_.size()) {
  check_labels(grid_, inputs);
  ground_ = lay_out(inputs, {});
  if (!options_.run_dir.empty()) open_folders(inputs);
  if (folders_[0]) additions_ = folders_[0]->load_additions();
  if (!additions_.empty()) ground_ = lay_out(inputs, additions_);
  if (options_.takes_additions) inputs_ = std::move(inputs);
}

std::unique_ptr<Learner::Groundwork> Learner::lay_out(Inputs inputs,
                                                      const std::vector<std::string>& additions) const {
  VectorSources sources = options_.vectors;
  for (size_t index = 0; index < additions.size(); ++index) {
    Addition added =
        Addition::read(additions[index], inputs.token_habits, fmt::format("addition {}", index + 1));
    if (added.role == Addition::Role::text) {
      sources.uncounted.push_back(inputs.pools.emplace_back(std::move(added.corpus)));
      continue;
    }
    add_labels(index + 1 < additions.size() ? runtime_.silent() : runtime_, std::move(added.corpus), inputs);
    const bool is_current = Habits::is_current(inputs.token_habits);
    inputs.learn_habits(grid_[0].letters);
    if (!is_current) inputs.token_habits = Habits::load(inputs.token_habits).of_second_release().store();
  }
  LayerLearner layers(runtime_, *registry_, grid_[0], inputs, !options_.splits_by_rules);
  const auto material = std::make_shared<Material>(runtime_, inputs, grid_[0]);
  for (const Settings& settings : grid_) check_plan(settings, *material);
  return std::make_unique<Groundwork>(Groundwork{
      grid_, std::move(sources), std::move(layers), material, {}, {.token_habits = inputs.token_habits}});
}

void Learner::open_folders(const Inputs& inputs) {
  RunIdentity identity = options_.identity;
  const auto of_corpora = ground_->material->fingerprints(runtime_);
  identity.fingerprints.insert(identity.fingerprints.begin(), of_corpora.begin(), of_corpora.end());
  if (!options_.splits_by_rules) identity.fingerprints.emplace_back(learned_words_key, 1);
  if (Habits::is_current(inputs.token_habits)) identity.fingerprints.emplace_back(found_sentences_key, 1);
  identity.is_planned_anew = !is_tagged_as_is(inputs.layers[0].kind) ||
                             (inputs.layers.size() > 1 && !is_known_layer(inputs.layers[0].name));
  const std::string& path = options_.run_dir;
  bool held_run = false;
  for (size_t combination = 0; combination < grid_.size(); ++combination) {
    identity.settings = grid_[combination];
    const std::string trial = grid_.size() > 1 ? fmt::format("/{}{}", trial_prefix, combination + 1) : "";
    held_run |= folders_[combination].emplace(runtime_, path + trial, identity, options_.resume).held_run();
  }
  if (options_.resume && !held_run)
    runtime_.warn(fmt::format("{} holds no run to resume, so this one starts from the beginning.", path));
}

// The recipe is printed last, when tuning can no longer change it.
void Learner::prepare(Groundwork& ground, bool has_rounds) const {
  if (ground.tuning) return;
  Settings first = grid_[0];
  Material& material = *ground.material;
  Derived& derived = ground.derived;
  if (first.wants_vectors())
    derived.vectors =
        make_vectors(runtime_, material, ground.sources, ground.layers.pool_splitters(), first.dimensions);
  if (first.match_weight > 0) match_list(runtime_, first, material, derived);
  if (const auto rival = grid_.size() == 1 ? better_rival(runtime_, first, material, derived) : std::nullopt)
    ground.grid[0] = first = *rival;
  const bool tunes = first.self_tuning && (first.bootstraps || material.seed_files.size() > 1);
  Tuning tuning = tunes ? tune(runtime_, first, material, derived, ground.sources.from_pool_alone) : Tuning();
  ground.layers.learn(runtime_, material, derived, ground.model);
  tuning.layers = ground.layers.summarize(runtime_, material, derived, ground.model, tunes);
  allow_for_splitting(tuning);
  if (!first.teachers.empty()) {
    if (!options_.run_dir.empty()) derived.work_folder = path_in(options_.run_dir, work_folder_name);
    const Weighing& weighing = tuning.weighing.emplace(weigh_teachers(runtime_, first, material, derived));
    runtime_.note(in_words(weighing));
    derived.trust = weighing.trust;
    if (!weighing.is_passed()) ground.grid = options_.untaught;
  }
  for (Settings& settings : ground.grid) {
    // A pool that is too small for word vectors still gives a teacher something to label.
    if (tuning.pool_is_useless && !options_.keeps_rounds && !has_rounds && settings.teachers.empty())
      settings.rounds = 0;
  }
  runtime_.note(fmt::format("recipe '{}': {}", ground.grid[0].recipe, as_flags(ground.grid[0].entries())));
  ground.tuning = std::move(tuning);
}

std::unique_ptr<Run> Learner::open_run(const Groundwork& ground, const std::vector<std::string>& additions,
                                       const Run* before) const {
  const size_t trial = trials_.size();
  if (grid_.size() > 1)
    runtime_.note(
        fmt::format("trial {} of {}: {}", trial + 1, grid_.size(), as_flags(ground.grid[trial].entries())));
  return std::make_unique<Run>(
      runtime_, *registry_, Loop(runtime_, ground.grid[trial], ground.material, ground.derived),
      Run::Frame{ground.model, *ground.tuning, folders_[trial], options_.deadline, additions}, before);
}

void Learner::start() {
  prepare(*ground_, !additions_.empty());
  if (!run_) run_ = open_run(*ground_, additions_, nullptr);
}

std::optional<Round> Learner::step() {
  for (start();; start()) {
    if (std::optional<Round> round = run_->step(); round || trials_.size() + 1 == grid_.size()) return round;
    best_ = best();
    trials_.push_back({run_->loop().settings().entries(), run_->summary().score()});
    run_.reset();
  }
}

void Learner::add(Addition::Role role, const Corpus& corpus) {
  if (corpus.empty()) fail(Fault::input, "the corpus has no sentence. Add some.");
  std::vector<std::string> additions = additions_;
  additions.push_back(Addition::spell(role, corpus));
  std::unique_ptr<Groundwork> ground = lay_out(inputs_.value(), additions);
  prepare(*ground, run_->last_round().number > 0);
  run_ = open_run(*ground, additions, run_.get());
  ground_ = std::move(ground);
  additions_ = std::move(additions);
}

std::pair<Learned, Corpus> Learner::best() const {
  if (!run_ || (best_ && run_->summary().score() <= best_->first.summary.score())) return best_.value();
  const Loop& loop = run_->loop();
  Learned learned{run_->model(), run_->summary(), trials_.size() + 1};
  for (const NamedTagger& teacher : loop.kept_teachers()) learned.model.layers[0].taggers.push_back(teacher);
  return {learned, loop.settings().teachers.empty() ? Corpus() : loop.taught(loop.best_student())};
}

std::optional<Learned> Learner::result() const {
  if (!run_ && !best_) return std::nullopt;
  auto [learned, taught] = best();
  if (grid_.size() > 1) learned.summary.grid = trials_;
  if (grid_.size() > 1 && run_)
    learned.summary.grid.push_back({run_->loop().settings().entries(), run_->summary().score()});
  try {
    if (Run::Clock::now() < options_.deadline)
      ground_->layers.teach(runtime_, *ground_->material, ground_->derived, taught, learned.model);
  } catch (const Error& error) {
    if (error.fault() != Fault::cancelled) throw;
  }
  return learned;
}

Learned Learner::finish() {
  while (step()) {
  }
  Learned learned = result().value();
  runtime_.stop_if_cancelled();
  return learned;
}

Evaluation Learner::validate(uint32_t folds) {
  prepare(*ground_, false);
  const Material& material = *ground_->material;
  const std::vector<bool> sample = own_tokens(material);
  return cross_validate(runtime_, ground_->grid[0], material, ground_->derived, sample,
                        shuffled_folds(material.seed, sample, folds, grid_[0].random_seed), folds);
}

}  // namespace cotag

#include "engine/tools/labelling/project.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/stream/folder.hpp"
#include "engine/learning/layers/written.hpp"
#include "engine/tools/labelling/corpus/checking.hpp"

namespace cotag::labelling {
namespace {

// An assessment costs some ten trainings, so unless someone looks, it waits until the labels have grown by
// this.
constexpr double assessed_growth = 1.1;
// Word vectors need the pool's words to be split as the labels' are. They are drawn again when a splitting is
// first learned, and whenever the labels have grown so many times since.
constexpr size_t revectored_growth = 4;

// Beyond so many labels, the doubts cost too much to be sought before someone looks.
constexpr size_t most_labels_doubted_unasked = 20'000;

// One tagger then gives all layers.
bool only_glosses(const Labels& labels) {
  return !labels.layers.empty() && std::ranges::all_of(labels.layers, &LayerTags::has_morphemes);
}

bool has_later_layers(const Labels& labels) { return labels.layers.size() > 1 && !only_glosses(labels); }

bool has_all_models(const Knowledge& knowledge, const Labels& labels) {
  return knowledge.first.change == labels.change &&
         (!has_later_layers(labels) || knowledge.later.change == labels.change);
}

// What the project holds already is let through, since a seed may have brought it.
void check_new_labels(const Labels& labels, Answer& answer, const Answer* stored) {
  const auto is_stranger = [&](const std::string& layer) {
    return !is_known_layer(layer) && labels.layer(layer) == nullptr &&
           (stored == nullptr || stored->label_count(layer) == 0);
  };
  const auto is_stored = [&](const std::string& layer, const std::string& label) {
    return stored != nullptr &&
           std::ranges::any_of(stored->words, [&](const Word& word) { return word.label(layer) == label; });
  };
  const auto is_malformed = [](const std::string& feature) {
    return feature.empty() || feature.starts_with('=') || feature.ends_with('=') ||
           std::ranges::count(feature, '=') > 1;
  };
  for (Word& word : answer.words) {
    std::erase_if(word.unsure, is_stranger);
    for (const auto& [name, label] : word.labels) {
      if (is_stranger(name)) fail(Fault::usage, "{} is no layer. Leave it out.", shown(name));
      const LayerTags* layer = labels.layer(name);
      if (layer == nullptr) continue;
      if (layer->is_closed() && layer->tags.empty() && !is_stored(name, label))
        fail(Fault::usage, "the layer {} has no tags yet. Choose them first.", shown(name));
      if (layer->kind == kinds::bundles && std::ranges::any_of(split(label, '|'), is_malformed) &&
          !is_stored(name, label))
        fail(Fault::usage, "the word {} has the features {}. Write each as Name=Value, with bars between them.",
             shown(word.form), shown(label));
    }
  }
  for (const LayerTags& layer : labels.layers) {
    if (layer.has_spans()) answer.settle_spans(layer.name);
  }
}

void check_started(const Labels& labels) {
  if (!labels.started) fail(Fault::usage, "the project has no tags yet. Choose them first.");
}

}  // namespace

Project::Project(const Runtime& runtime, std::shared_ptr<Registry> registry, const ProjectOptions& given)
    : store_(runtime, given.folder, !given.pools.empty()),
      resources_([&] {
        Texts texts = take_in(runtime, store_, given);
        return with_learned_sentences({runtime, std::move(registry), std::move(texts), given.random_seed},
                                      *store_.labels());
      }()),
      has_raw_text_(!raw_sources({&resources_.texts.pool, 1}).empty()),
      drafts_(runtime, store_.path_of("drafts.json")) {
  const Sentences pool = resources_.texts.pool.view();
  for (uint32_t at = 0; at < pool.size(); ++at) long_sentences_ += pool.length(at) > longest_question ? 1 : 0;
  if (long_sentences_ > 0)
    runtime.warn(
        fmt::format("the pool has {} of over {} words, which will not be asked about. Give that text again "
                    "with a sentence a line, or with --raw.",
                    counted(long_sentences_, "sentence"), with_commas(longest_question)));
  publish_labels();
  for (const std::string& other : given.merged) {
    const std::string path = is_folder(other) ? other + "/" + journal_name : other;
    runtime.note(fmt::format("{}: {}", other, summary_of(merge(read_file(runtime, path), path))));
  }
  state_.shortlist = std::make_shared<const Shortlist>(make_shortlist(resources_, {}, *state_.labels));
}

std::string Project::name() const { return last_name_of(resolved_path(store_.folder())); }

Project::State Project::state() const {
  const std::lock_guard lock(publishing_);
  return state_;
}

template <class Edit>
void Project::publish(const Edit& edit) {
  const std::lock_guard lock(publishing_);
  edit(state_);
}

void Project::publish_labels() {
  const uint32_t retagging = store_.labels()->last_retagging();
  const bool may_undo = retagging > 0 && store_.undoable(retagging) != nullptr;
  publish([&](State& state) {
    state.labels = store_.labels();
    state.undoable_tags = may_undo ? retagging : 0;
    state.trouble.clear();
  });
}

void Project::commit(Change change) {
  store_.commit({std::move(change)});
  publish_labels();
}

Project::Receipt Project::answer(Answer answer) {
  const std::lock_guard lock(storing_);
  const std::shared_ptr<const Labels> labels = store_.labels();
  check_started(*labels);
  const Answer* stored = labels->find(answer.id);
  if (answer.text_id() != (stored != nullptr ? stored->text_id() : answer.id))
    fail(Fault::usage,
         "the words do not spell the sentence that was asked. Split and join them, but keep the text.");
  check_new_labels(*labels, answer, stored);
  if (stored != nullptr) {
    // To leave a later layer open is an answer too, or the sentence would come back for ever.
    if (stored->words == answer.words && stored->skipped == answer.skipped &&
        labels->late_layers(*stored).empty())
      return {true, false, stored->revision};
    if (stored->revision != answer.revision) return {false, false, stored->revision};
  }
  answer.from_seed = stored != nullptr && stored->from_seed;
  if (stored != nullptr) answer.from_corpus = stored->from_corpus;
  answer.revision = answer.given = store_.next_number();
  commit({answer.revision, std::make_shared<const Answer>(answer), checks_in(answer)});
  return {true, true, answer.revision};
}

std::vector<Check> Project::checks_in(const Answer& answer) const {
  const auto seen = corpus_.last();
  if (!seen || seen->labels->tags_change != store_.labels()->tags_change) return {};
  return checks_of(*seen, answer, store_.labels()->find(answer.id));
}

uint32_t Project::commit_edit(Edit edit, bool checks) {
  if (edit.empty()) return 0;
  Change change{store_.next_number()};
  for (Answer& answer : edit.answers) {
    check_new_labels(*store_.labels(), answer, store_.labels()->find(answer.id));
    if (checks) std::ranges::move(checks_in(answer), std::back_inserter(change.checks));
  }
  change.what = std::move(edit);
  commit(std::move(change));
  return store_.labels()->change;
}

uint32_t Project::edit(const std::function<Edit(const Labels&)>& make, bool checks) {
  const std::lock_guard lock(storing_);
  check_started(*store_.labels());
  return commit_edit(make(*store_.labels()), checks);
}

Merge Project::merge(std::string_view journal, const std::string& name) {
  const std::lock_guard lock(storing_);
  Merge merge = merge_of(*store_.labels(), store_.journal(), journal, name);
  if (merge.tags) commit({store_.next_number(), *merge.tags});
  merge.change = commit_edit(std::move(merge.edit), false);
  return merge;
}

std::shared_ptr<const TaggedPool> Project::corpus() {
  const State now = state();
  return corpus_.with(now.knowledge, now.labels);
}

std::shared_ptr<const TaggedPool> Project::last_corpus() {
  auto last = corpus_.last();
  return last ? last : corpus();
}

void Project::retag(const TagChange& change, uint32_t seen) {
  const std::lock_guard lock(storing_);
  if (seen < store_.labels()->tags_change || seen > store_.labels()->change)
    fail(Fault::usage, "the tags have changed meanwhile, perhaps in another tab. Look at them again first.");
  commit({store_.next_number(), change});
}

std::optional<Answer> Project::take_back(const Effect& effect) {
  std::optional<Answer> undone;
  if (!effect.layers && !effect.records)
    undone = store_.labels()->renamed(*effect.answers[0].after, effect.number);
  commit({store_.next_number(), Undo{effect.number}});
  const Answer* earlier = undone ? store_.labels()->find(undone->id) : nullptr;
  if (undone) undone->revision = earlier != nullptr ? earlier->revision : 0;
  return undone;
}

std::optional<Answer> Project::undo(uint32_t number) {
  const std::lock_guard lock(storing_);
  const Effect* effect = number == 0 ? nullptr : store_.undoable(number);
  if (effect == nullptr) fail(Fault::usage, "there is no such change to undo. It may be undone already.");
  return take_back(*effect);
}

std::optional<Answer> Project::undo_last(uint32_t seen) {
  const std::lock_guard lock(storing_);
  if (seen != store_.labels()->change)
    fail(Fault::usage, "the project has changed meanwhile, perhaps in another tab. Look at it again first.");
  const Effect* effect = store_.undoable(0);
  return effect == nullptr ? std::nullopt : take_back(*effect);
}

bool Project::has_learned(const State& state) const {
  return has_all_models(state.knowledge, *state.labels) &&
         (!has_raw_text_ || state.knowledge.splitting.change == state.labels->change) &&
         !corpus_.is_awaited(state.knowledge, *state.labels);
}

// Each new model gets its shortlist, however fast the answers come.
bool Project::quick_step(const State& now) {
  if (shortlist_is_stale_) {
    const auto shortlist =
        std::make_shared<const Shortlist>(make_shortlist(resources_, now.knowledge, *now.labels));
    publish([&](State& state) { state.shortlist = shortlist; });
    shortlist_is_stale_ = false;
    return true;
  }
  const Snapshot<Model>& last = now.knowledge.first;
  if (last.change == now.labels->change &&
      (!last.thing || last.thing->vectors == now.vectors.thing || now.labels->first().has_morphemes()))
    return false;
  const auto model =
      train(resources_, *now.labels, now.labels->answers, Training::first_layer, now.vectors.thing);
  publish([&](State& state) {
    state.knowledge.first = {model, now.labels->change};
    if (only_glosses(*now.labels)) state.knowledge.later = state.knowledge.first;
  });
  shortlist_is_stale_ = true;
  return true;
}

bool Project::renew_vectors(const State& now) {
  const Splitting* splitting = now.knowledge.splitting.thing.get();
  const bool splits = splitting != nullptr && !splitting->layers.empty();
  if (now.vectors.change > 0 && !(splits && now.labels->count() > revectored_growth * labels_at_split_vectors_))
    return false;
  const auto vectors = draw_vectors(resources_, splitting);
  publish([&](State& state) { state.vectors = {vectors, now.labels->change}; });
  if (splits) labels_at_split_vectors_ = now.labels->count();
  return true;
}

bool Project::renew_splitting(const State& now) {
  if (!has_raw_text_ || now.knowledge.splitting.change == now.labels->change) return false;
  const auto splitting =
      std::make_shared<const Splitting>(learn_splitting(resources_, *now.labels, now.labels->answers));
  publish([&](State& state) { state.knowledge.splitting = {splitting, now.labels->change}; });
  return true;
}

bool Project::renew_later_layers(const State& now) {
  if (!has_later_layers(*now.labels) || now.knowledge.later.change == now.labels->change) return false;
  const auto layers =
      train(resources_, *now.labels, now.labels->answers, Training::all_layers, now.vectors.thing);
  publish([&](State& state) { state.knowledge.later = {layers, now.labels->change}; });
  return true;
}

bool Project::renew_corpus(const State& now) {
  return !now.labels->layers.empty() && corpus_.renew(now.knowledge, now.labels);
}

template <class Worker>
bool Project::go_on_with(Study<Worker>& study, std::shared_ptr<const typename Worker::Outcome> State::*outcome,
                         const State& now) {
  if (!study.worker) {
    const auto& last = now.*outcome;
    if (now.labels->layers.empty() || now.vectors.change == 0) return false;
    const bool wanted = study.wanted.exchange(false);
    const size_t count = now.labels->count();
    if (last && (last->change == now.labels->change ||
                 (!wanted && count >= last->labels &&
                  static_cast<double>(count) <= assessed_growth * static_cast<double>(last->labels))))
      return false;
    study.worker.emplace(resources_, now.labels, now.vectors.thing);
  }
  // One that fails halfway through a step is given up.
  Worker worker = std::move(*study.worker);
  study.worker.reset();
  if (auto done = worker.step()) {
    const auto shared = std::make_shared<const typename Worker::Outcome>(std::move(*done));
    publish([&](State& state) { state.*outcome = shared; });
  } else {
    study.worker.emplace(std::move(worker));
  }
  return true;
}

bool Project::assess(const State& now) { return go_on_with(assessing_, &State::assessment, now); }

bool Project::doubt(const State& now) {
  return (doubting_.worker || doubting_.wanted || now.labels->count() <= most_labels_doubted_unasked) &&
         go_on_with(doubting_, &State::doubts, now);
}

bool Project::finish(const State& now) {
  if (!full_model_wanted_.exchange(false) || now.full.change == now.labels->change) return false;
  train_fully(*now.labels);
  return true;
}

// They take turns, so that none starves. A project that is opened again needs its splitting first.
bool Project::slow_step(const State& now) {
  constexpr std::array steps{&Project::renew_splitting, &Project::renew_vectors, &Project::renew_later_layers,
                             &Project::renew_corpus,    &Project::assess,        &Project::doubt};
  if (has_all_models(now.knowledge, *now.labels) && corpus_.is_awaited(now.knowledge, *now.labels) &&
      renew_corpus(now))
    return true;
  for (size_t tried = 0; tried < steps.size(); ++tried) {
    if ((this->*steps[slow_turn_++ % steps.size()])(now)) return true;
  }
  return false;
}

bool Project::work_in(Lane& lane, bool (Project::*step)(const State&)) {
  const std::unique_lock lock(lane.taken, std::try_to_lock);
  if (!lock) return false;
  const State now = state();
  if (lane.failed_change == now.labels->change) return false;
  try {
    return (this->*step)(now);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& failure) {
    if (resources_.runtime.cancelled()) throw;
    publish([&](State& state) { state.trouble = failure.what(); });
    // The same labels would fail in the same way.
    lane.failed_change = now.labels->change;
    throw;
  }
}

bool Project::learn() {
  resources_.runtime.stop_if_cancelled();
  return work_in(quick_, &Project::quick_step) || work_in(last_, &Project::finish) ||
         work_in(slow_, &Project::slow_step);
}

std::shared_ptr<const Model> Project::train_fully(const Labels& labels) {
  const std::lock_guard lock(finishing_);
  if (const Snapshot<Model> last = state().full; last.change == labels.change) return last.thing;
  auto model = train(resources_, labels, labels.answers, Training::full);
  publish([&](State& state) { state.full = {model, labels.change}; });
  return model;
}

const Model& Project::needed(const std::shared_ptr<const Model>& model) {
  if (!model)
    fail(Fault::usage, "a model needs labels with at least two different tags. Label some more first.");
  return *model;
}

std::shared_ptr<const Model> Project::full_model(const Labels& labels) {
  auto model = train_fully(labels);
  needed(model);
  return model;
}

}  // namespace cotag::labelling

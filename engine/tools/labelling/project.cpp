#include "engine/tools/labelling/project.hpp"

#include <array>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/learning/layers/written.hpp"

namespace cotag::labelling {
namespace {

// An assessment costs some ten trainings, so unless someone looks, it waits until the labels have grown by
// this.
constexpr double assessed_growth = 1.1;
// Word vectors need the pool's words to be split as the labels' are. They are drawn again when a splitting is
// first learned, and whenever the labels have grown so many times since.
constexpr size_t revectored_growth = 4;

bool has_later_layers(const Labels& labels) { return labels.layers.size() > 1; }

}  // namespace

Project::Project(const Runtime& runtime, std::shared_ptr<Registry> registry, const ProjectOptions& given)
    : store_(runtime, given.folder, !given.pools.empty()),
      resources_([&] {
        Texts texts = take_in(runtime, store_, given);
        return with_learned_sentences({runtime, std::move(registry), std::move(texts), given.random_seed},
                                      *store_.labels());
      }()),
      has_raw_text_(!raw_sources({&resources_.texts.pool, 1}).empty()) {
  state_.labels = store_.labels();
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

void Project::commit(Change change) {
  store_.commit({std::move(change)});
  publish([&](State& state) {
    state.labels = store_.labels();
    state.trouble.clear();
  });
}

void Project::check_seen(uint32_t seen) const {
  if (seen != store_.labels()->change)
    fail(Fault::usage, "the project has changed meanwhile, perhaps in another tab. Look at it again first.");
}

bool Project::answer(Answer answer) {
  const std::lock_guard lock(storing_);
  const std::shared_ptr<const Labels> labels = store_.labels();
  if (!labels->started) fail(Fault::usage, "the project has no tags yet. Choose them first.");
  const Answer* stored = labels->find(answer.id);
  if (answer.text_id() != (stored != nullptr ? stored->text_id() : answer.id))
    fail(Fault::usage,
         "the words do not spell the sentence that was asked. Split and join them, but keep the text.");
  const auto is_stranger = [&](const std::string& layer) {
    return !is_known_layer(layer) && labels->layer(layer) == nullptr &&
           (stored == nullptr || stored->label_count(layer) == 0);
  };
  for (Word& word : answer.words) {
    std::erase_if(word.unsure, is_stranger);
    for (const auto& [layer, label] : word.labels) {
      if (is_stranger(layer)) fail(Fault::usage, "{} is no layer. Leave it out.", shown(layer));
    }
  }
  for (const LayerTags& layer : labels->layers) {
    if (layer.has_spans()) answer.settle_spans(layer.name);
  }
  if (stored != nullptr && stored->words == answer.words) return true;
  if (stored != nullptr && stored->revision != answer.revision) return false;
  answer.from_seed = stored != nullptr && stored->from_seed;
  answer.revision = store_.next_number();
  commit({answer.revision, std::make_shared<const Answer>(answer)});
  return true;
}

void Project::retag(const TagChange& change, uint32_t seen) {
  const std::lock_guard lock(storing_);
  check_seen(seen);
  commit({store_.next_number(), change});
}

std::optional<Answer> Project::undo(uint32_t seen) {
  const std::lock_guard lock(storing_);
  check_seen(seen);
  if (!store_.labels()->can_undo) return std::nullopt;
  std::optional<Answer> undone;
  if (const auto* answer = std::get_if<std::shared_ptr<const Answer>>(&store_.last_change().what))
    undone = **answer;
  commit({store_.next_number(), Undo()});
  const Answer* earlier = undone ? store_.labels()->find(undone->id) : nullptr;
  if (undone) undone->revision = earlier != nullptr ? earlier->revision : 0;
  return undone;
}

bool Project::has_learned(const State& state) const {
  const uint32_t change = state.labels->change;
  return state.knowledge.first.change == change &&
         (!has_raw_text_ || state.knowledge.splitting.change == change) &&
         (!has_later_layers(*state.labels) || state.knowledge.later.change == change);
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
  if (last.change == now.labels->change && (!last.thing || last.thing->vectors == now.vectors.thing))
    return false;
  const auto model =
      train(resources_, *now.labels, now.labels->answers, Training::first_layer, now.vectors.thing);
  publish([&](State& state) { state.knowledge.first = {model, now.labels->change}; });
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
  const auto splitting = std::make_shared<const Splitting>(learn_splitting(resources_, *now.labels));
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

bool Project::assess(const State& now) {
  if (!assessor_) {
    const Assessment* last = now.assessment.get();
    const bool wanted = assessment_wanted_.exchange(false);
    if (now.labels->layers.empty() || now.vectors.change == 0 ||
        (last != nullptr && last->change == now.labels->change))
      return false;
    const size_t count = now.labels->count();
    if (last != nullptr && !wanted && count >= last->labels &&
        static_cast<double>(count) <= assessed_growth * static_cast<double>(last->labels))
      return false;
    assessor_.emplace(resources_, now.labels, now.vectors.thing);
  }
  // One that fails halfway through a step is given up.
  Assessor assessor = std::move(*assessor_);
  assessor_.reset();
  if (std::optional<Assessment> done = assessor.step()) {
    const auto assessment = std::make_shared<const Assessment>(std::move(*done));
    publish([&](State& state) { state.assessment = assessment; });
  } else {
    assessor_.emplace(std::move(assessor));
  }
  return true;
}

// They take turns, so that none starves. A project that is opened again needs its splitting first.
bool Project::slow_step(const State& now) {
  constexpr std::array steps{&Project::renew_splitting, &Project::renew_vectors, &Project::renew_later_layers,
                             &Project::assess};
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
  return work_in(quick_, &Project::quick_step) || work_in(slow_, &Project::slow_step);
}

std::shared_ptr<const Model> Project::full_model(const Labels& labels) {
  const std::lock_guard lock(finishing_);
  if (!full_model_ || full_model_change_ != labels.change) {
    full_model_ = train(resources_, labels, labels.answers, Training::full);
    if (!full_model_)
      fail(Fault::usage, "a model needs labels with at least two different tags. Label some more first.");
    full_model_change_ = labels.change;
  }
  return full_model_;
}

}  // namespace cotag::labelling

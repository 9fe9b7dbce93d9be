#include "engine/labelling/project.hpp"

#include <filesystem>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/base/output.hpp"

namespace cotag::labelling {
namespace {

// An assessment costs some ten trainings, so unless someone looks, it waits until the labels have grown by
// this.
constexpr double assessed_growth = 1.1;

}  // namespace

Project::Project(const Runtime& runtime, std::shared_ptr<Registry> registry, const Givens& givens)
    : store_(runtime, givens.folder, !givens.pools.empty()),
      workshop_{runtime, std::move(registry), take_in(runtime, store_, givens), givens.random_seed} {
  state_.labels = store_.labels();
  state_.knowledge.labels = std::make_shared<const Labels>();
  state_.shortlist = std::make_shared<const Shortlist>(make_shortlist(workshop_, nullptr, *state_.labels));
}

std::string Project::name() const { return std::filesystem::path(resolved_path(store_.folder())).filename(); }

Project::State Project::state() const {
  const std::lock_guard lock(publishing_);
  return state_;
}

void Project::commit(Change change) {
  store_.commit({std::move(change)});
  const std::lock_guard lock(publishing_);
  state_.labels = store_.labels();
  state_.trouble.clear();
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

void Project::retrain(const State& now) {
  std::optional<Model> model =
      train_quickly(workshop_, *now.labels, now.labels->answers, vectors_.value_or(nullptr));
  const Knowledge knowledge{model ? std::make_shared<const Model>(std::move(*model)) : nullptr, now.labels};
  model_is_stale_ = false;
  shortlist_is_stale_ = true;
  const std::lock_guard lock(publishing_);
  state_.knowledge = knowledge;
}

bool Project::assess(const State& now) {
  if (!assessor_) {
    const Assessment* last = now.assessment.get();
    const bool wanted = assessment_wanted_.exchange(false);
    if (now.labels->layers.empty() || (last != nullptr && last->change == now.labels->change)) return false;
    const size_t count = now.labels->count();
    if (last != nullptr && !wanted && count >= last->labels &&
        static_cast<double>(count) <= assessed_growth * static_cast<double>(last->labels))
      return false;
    assessor_.emplace(workshop_, now.labels, *vectors_);
  }
  if (std::optional<Assessment> done = assessor_->step()) {
    assessor_.reset();
    const auto assessment = std::make_shared<const Assessment>(std::move(*done));
    const std::lock_guard lock(publishing_);
    state_.assessment = assessment;
  }
  return true;
}

// A first model comes before the vectors, which take longer. After that, each new model gets its shortlist and
// one step of the assessment, so that neither starves however fast the answers come.
bool Project::take_step(const State& now) {
  const bool lags = model_is_stale_ || now.knowledge.labels->change != now.labels->change;
  if (!vectors_ && (!lags || now.knowledge.model)) {
    vectors_ = draw_vectors(workshop_, workshop_.texts.pool);
    model_is_stale_ = true;
  } else if (shortlist_is_stale_ && vectors_ && !model_is_stale_) {
    const auto shortlist =
        std::make_shared<const Shortlist>(make_shortlist(workshop_, now.knowledge.model.get(), *now.labels));
    shortlist_is_stale_ = false;
    {
      const std::lock_guard lock(publishing_);
      state_.shortlist = shortlist;
    }
    if (lags) assess(now);
  } else if (lags) {
    retrain(now);
  } else {
    return assess(now);
  }
  return true;
}

bool Project::learn() {
  const std::lock_guard lock(learning_);
  workshop_.runtime.stop_if_cancelled();
  const State now = state();
  if (failed_change_ == now.labels->change) return false;
  try {
    return take_step(now);
  } catch (const std::exception& failure) {
    assessor_.reset();
    if (workshop_.runtime.cancelled()) throw;
    // The same labels would fail in the same way.
    failed_change_ = now.labels->change;
    const std::lock_guard publishing(publishing_);
    state_.trouble = failure.what();
    throw;
  }
}

std::shared_ptr<const Model> Project::full_model(const Labels& labels) {
  const std::lock_guard lock(finishing_);
  if (!full_model_ || full_model_change_ != labels.change) {
    full_model_ = std::make_shared<const Model>(train_fully(workshop_, labels));
    full_model_change_ = labels.change;
  }
  return full_model_;
}

}  // namespace cotag::labelling

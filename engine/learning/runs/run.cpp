#include "engine/learning/runs/run.hpp"

#include <algorithm>
#include <cotag/sdk/payload.hpp>
#include <set>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/learning/layers/layer_growing.hpp"
#include "engine/learning/runs/findings.hpp"
#include "engine/learning/runs/journal.hpp"

namespace cotag {

Run::Run(Runtime runtime, Registry& registry, Loop loop, Frame frame, const Run* before)
    : runtime_(std::move(runtime)), loop_(std::move(loop)), frame_(std::move(frame)) {
  if (before != nullptr) {
    loop_.take_over(before->loop_);
    journal_ = before->journal_;
    unreported_ = before->unreported_;
    std::set<std::string> seen;
    for (auto round = journal_.rbegin(); round != journal_.rend(); ++round) {
      if (seen.insert(round->student).second) loop_.record(*round);
    }
    if (frame_.folder) frame_.folder->write(run_file::added, join(frame_.additions, "\n") + "\n");
  } else if (!frame_.folder || !resume(registry)) {
    journal_ = loop_.start();
    for (const Round& round : journal_) runtime_.note(describe(round).text);
  }
  save();
}

Model Run::model() const {
  Model model = frame_.model;
  model.layers[0] = as_layer(model.layers[0], loop_.layer());
  model.settings = loop_.settings().entries();
  model.vectors = loop_.vectors();
  model.known_words = loop_.material().known_words(loop_.settings().tagger_names());
  return model;
}

bool Run::resume(Registry& registry) {
  const std::string path = frame_.folder->path_of(run_file::checkpoint);
  try {
    std::optional<Checkpoint> checkpoint = frame_.folder->load_checkpoint();
    // A kill may have come between an addition and the training on it.
    if (!checkpoint || checkpoint->additions != frame_.additions.size()) return false;
    loop_.restore(Model::load(runtime_, registry, checkpoint->model, path), std::move(checkpoint->state));
    journal_ = std::move(checkpoint->journal);
    sdk::require(!journal_.empty() && journal_.back().number == loop_.state().round,
                 "its journal lacks rounds");
  } catch (const sdk::DamagedPayload& damage) {
    fail(Fault::input, "{} is damaged: {}. Start again with another --run-dir.", path, damage.what());
  }
  if (loop_.state().round > loop_.settings().rounds) {
    fail(Fault::usage, "the run has already done {} rounds. Ask for at least as many.", loop_.state().round);
  }
  runtime_.note(fmt::format("resuming after round {}", loop_.state().round));
  return true;
}

void Run::save() const {
  if (frame_.folder)
    frame_.folder->save({model().save(runtime_.uncancellable()), loop_.state(), journal_,
                         static_cast<uint32_t>(frame_.additions.size())});
}

std::optional<Ending> Run::ending() const {
  const std::optional<Ending> reason = loop_.ending();
  return !reason && Clock::now() >= frame_.deadline ? Ending::time_limit : reason;
}

Summary Run::summary() const {
  Summary summary{.settings = loop_.settings(),
                  .spans = loop_.material().tagset.are_spans(),
                  .journal = journal_,
                  .ending = ending(),
                  .default_tagger = loop_.settings().tagger_names()[loop_.best_student()],
                  .tuning = frame_.tuning};
  // The estimate is of the first training, and the student may have come to equal its teachers.
  if (const auto& weighing = frame_.tuning.weighing;
      weighing && summary.tuning.estimate && summary.rounds() > 0) {
    double& high = summary.tuning.estimate->score.high;
    high = std::min(100.0, high + weighing->promise());
  }
  return summary;
}

void Run::leave_findings() const {
  if (!frame_.folder || concluded_) return;
  try {
    frame_.folder->write(run_file::findings, describe_findings(runtime_, loop_, model(), summary()));
  } catch (const Error& error) {
    runtime_.warn(fmt::format("a report on this run will have only its journal: {}", error.what()));
  }
}

std::optional<Round> Run::step() {
  std::optional<Round> round;
  try {
    if (unreported_ || !ending()) round = next_round();
  } catch (const Error& error) {
    if (error.fault() == Fault::cancelled) leave_findings();
    throw;
  }
  if (ending()) {
    if (!concluded_ && loop_.settings().rounds > 0)
      runtime_.progress("rounds", loop_.state().round, loop_.state().round);
    leave_findings();
    concluded_ = true;
  }
  unreported_ = false;
  return round;
}

Round Run::next_round() {
  if (!unreported_) {
    runtime_.stop_if_cancelled();
    runtime_.progress("rounds", loop_.state().round, loop_.settings().rounds);
    // Once the loop has moved on, nothing may fail before the journal has.
    if (journal_.size() == journal_.capacity()) journal_.reserve(2 * journal_.size());
    journal_.push_back(loop_.step());
    unreported_ = true;
  }
  runtime_.note(describe(journal_.back()).text);
  save();
  warn_of_idle_selectors();
  return journal_.back();
}

// Once for each stretch of rounds that keep nothing. A short run is told if all its rounds were such.
void Run::warn_of_idle_selectors() const {
  constexpr uint32_t patience = 3;
  const auto busy = std::find_if(journal_.rbegin(), journal_.rend(),
                                 [](const Round& round) { return round.number == 0 || round.selected > 0; });
  const auto idle = static_cast<uint32_t>(busy - journal_.rbegin());
  if (idle != patience && !(idle < patience && busy->number == 0 && ending())) return;
  std::vector<std::string> chain;
  for (const Spec& spec : loop_.settings().selectors) chain.push_back("--select " + spec.text());
  if (loop_.settings().disagreement) chain.emplace_back("--disagreement");
  runtime_.warn(
      fmt::format("{} kept no sentence in the last {}, so no tagger learned from {}. Loosen its options, "
                  "raise --cache, or choose another selector.",
                  join(chain, " "), idle == 1 ? "round" : counted(idle, "round"), idle == 1 ? "it" : "them"));
}

}  // namespace cotag

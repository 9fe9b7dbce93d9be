#include "engine/learning/run.hpp"

#include <cotag/sdk/payload.hpp>

#include "engine/base/error.hpp"
#include "engine/learning/findings.hpp"

namespace cotag {

Run::Run(Runtime runtime, Registry& registry, Loop loop, std::optional<RunFolder> folder,
         Clock::time_point deadline, Summarizer summarize)
    : runtime_(std::move(runtime)),
      loop_(std::move(loop)),
      folder_(std::move(folder)),
      deadline_(deadline),
      summarize_(std::move(summarize)) {
  if (!folder_ || !resume(registry)) {
    for (const Round& round : loop_.start()) record(round);
  }
  save();
}

bool Run::resume(Registry& registry) {
  const std::string path = folder_->path_of(run_file::checkpoint);
  try {
    std::optional<Checkpoint> checkpoint = folder_->load_checkpoint();
    if (!checkpoint) return false;
    loop_.restore(Model::load(runtime_, registry, checkpoint->model, path), std::move(checkpoint->state));
    journal_ = std::move(checkpoint->journal);
  } catch (const sdk::DamagedPayload& damage) {
    fail(Fault::input, "{} is damaged: {}. Start again with another --run-dir.", path, damage.what());
  }
  if (loop_.state().round > loop_.settings().rounds) {
    fail(Fault::usage, "the run has already done {} rounds. Ask for at least as many.", loop_.state().round);
  }
  runtime_.note(fmt::format("resuming after round {}", loop_.state().round));
  return true;
}

void Run::record(const Round& round) {
  const Result described = round.describe();
  journal_ += described.json + "\n";
  runtime_.note(described.text);
}

void Run::save() const {
  if (folder_) folder_->save({loop_.model().save(runtime_.uncancellable()), loop_.state(), journal_});
}

std::optional<Ending> Run::ending() const {
  const std::optional<Ending> reason = loop_.ending();
  return !reason && Clock::now() >= deadline_ ? Ending::time_limit : reason;
}

void Run::leave_findings() const {
  if (!folder_ || concluded_) return;
  try {
    folder_->write(run_file::findings, describe_findings(runtime_, loop_, summarize_(*this).json));
  } catch (const Error& error) {
    runtime_.warn(fmt::format("a report on this run will have only its journal: {}", error.what()));
  }
}

std::optional<Round> Run::step() {
  std::optional<Round> round;
  try {
    if (!ending()) round = next_round();
  } catch (const Error& error) {
    if (error.fault() == Fault::cancelled) leave_findings();
    throw;
  }
  if (ending()) {
    leave_findings();
    concluded_ = true;
  }
  return round;
}

Round Run::next_round() {
  runtime_.stop_if_cancelled();
  runtime_.progress("rounds", loop_.state().round, loop_.settings().rounds);
  Round round = loop_.step();
  record(round);
  save();
  return round;
}

void Run::finish() {
  while (step()) {
  }
  if (loop_.settings().rounds > 0) runtime_.progress("rounds", loop_.state().round, loop_.state().round);
}

}  // namespace cotag

// The loop with its journal, its clock and its run folder.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "engine/learning/runs/run_folder.hpp"
#include "engine/learning/runs/summary.hpp"

namespace cotag {

class Run {
 public:
  using Clock = std::chrono::steady_clock;

  // What stays the same from round to round.
  struct Frame {
    Model model;  // all but the taggers of the run's own layer
    Tuning tuning;
    std::optional<RunFolder> folder;
    Clock::time_point deadline;
    std::vector<std::string> additions;
  };

  // Trains the taggers on their seeds, or goes on from the folder's checkpoint, or from a run that had less
  // added.
  Run(Runtime runtime, Registry& registry, Loop loop, Frame frame, const Run* before = nullptr);

  // Nothing once the run has ended. A failure leaves the last finished round, and the call may be repeated.
  std::optional<Round> step();
  // Brings the folder's findings.json up to date, as `step` does at the end and when it is cancelled. A failure
  // is only a warning: it must not cost the model.
  void leave_findings() const;

  const Loop& loop() const { return loop_; }
  // As of the last finished round.
  Model model() const;
  const Round& last_round() const { return journal_.back(); }
  Summary summary() const;
  // Nothing while there is a next round.
  std::optional<Ending> ending() const;

 private:
  bool resume(Registry& registry);
  void save() const;
  Round next_round();
  void warn_of_idle_selectors() const;

  Runtime runtime_;
  Loop loop_;
  Frame frame_;
  std::vector<Round> journal_;
  bool unreported_ = false;  // the last round was done, but its call failed afterwards
  bool concluded_ = false;
};

}  // namespace cotag

// What `bootstrap` and `train` share: from their options to a model.
#pragma once

#include "engine/commands/command.hpp"
#include "engine/learning/run.hpp"
#include "engine/learning/tuning.hpp"

namespace cotag {

class Learning {
 public:
  // Reads the input and checks all settings, so that no mistake shows only after long work.
  Learning(const Request& request, bool bootstraps);

  // The one run, for a caller that steps it.
  Run start();
  // Runs each combination of settings to its end, and keeps the best.
  Model finish();
  // Once it has finished.
  const Result& best_summary() const { return best_->summary; }
  Result summarize(const Run& run) const;

  // All of the above as a command: writes --output, or cross-validates for --folds.
  static Result run_command(const Request& request, bool bootstraps);

 private:
  struct Trial {
    size_t number;  // from 1
    uint32_t round;
    std::optional<double> score;
    Model model;
    Result summary;
  };

  void prepare();
  Run start(size_t combination);
  void open_folders();
  // Ends the run at work, keeps it if it is the best so far, and returns its score on dev.
  std::optional<double> consider_current();
  void keep_interrupted_model();
  Result write_model();

  Request request_;
  Run::Clock::time_point deadline_ = Run::Clock::time_point::max();
  std::vector<Settings> grid_;
  std::shared_ptr<Material> material_;
  std::vector<std::optional<RunFolder>> folders_;
  bool prepared_ = false;
  Tuning tuning_;
  std::optional<Run> current_;
  size_t trials_considered_ = 0;
  std::optional<Trial> best_;
};

}  // namespace cotag

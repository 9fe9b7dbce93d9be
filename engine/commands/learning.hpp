// What `bootstrap` and `train` share: from their options to a model.
#pragma once

#include "engine/commands/command.hpp"
#include "engine/loop/run.hpp"
#include "engine/loop/tuning.hpp"

namespace cotag {

namespace common {
// The options of both commands, but for --seed and --pool.
Table learning();
OptionSpec seed();
}  // namespace common

class Learning {
 public:
  // Reads the input and checks all settings, so that no mistake shows only after long work.
  Learning(const Request& request, bool bootstraps);

  // The one run, for a caller that steps it.
  Run start();
  // Runs each combination of settings to its end, and keeps the best.
  Model finish();
  const Result& best_summary() const { return best_summary_; }
  Result summarize(const Run& run) const;

  // All of the above as a command: writes --output, or cross-validates for --folds.
  static Result run_command(const Request& request, bool bootstraps);

 private:
  void prepare();
  Run start(size_t combination);
  std::optional<RunFolder> open_folder(size_t combination) const;
  void keep_interrupted_model() const;
  Result write_model();

  Request request_;
  Run::Clock::time_point deadline_ = Run::Clock::time_point::max();
  std::vector<Settings> grid_;
  std::shared_ptr<Material> material_;
  std::vector<std::optional<RunFolder>> folders_;
  bool prepared_ = false;
  Tuning tuning_;
  std::optional<Run> current_;
  Result best_summary_;
};

}  // namespace cotag

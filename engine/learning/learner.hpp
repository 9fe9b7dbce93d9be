// The one way from inputs and settings to a model, a step at a time. `bootstrap`, a program's loop and a
// labelling project differ only in who calls the next step, and in who adds labels between the steps.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/learning/eval/evaluation.hpp"
#include "engine/learning/layers/layer_learning.hpp"
#include "engine/learning/runs/additions.hpp"
#include "engine/learning/runs/run.hpp"
#include "engine/learning/vectors/pool_vectors.hpp"

namespace cotag {

// What a run is given besides its inputs and settings.
struct RunOptions {
  VectorSources vectors;
  Run::Clock::time_point deadline = Run::Clock::time_point::max();
  bool keeps_rounds = false;       // even when self-tuning leaves the pool out
  bool takes_additions = false;    // so the inputs stay in memory
  bool splits_by_rules = false;    // as a run of the first release did, which is being resumed
  std::vector<Settings> untaught;  // the grid to go by if the teachers do not help
  std::string run_dir;             // empty for none
  bool resume = false;
  RunIdentity identity;  // with the command, and checksums of the files that are no corpus
};

struct Learned {
  Model model;
  Summary summary;
  size_t trial = 1;  // its number in the grid
};

// Fails when settings need labels that the inputs lack. It does not look at the pool.
void check_labels(const std::vector<Settings>& grid, const Inputs& inputs);

class Learner {
 public:
  // Checks all that it can, so that no mistake shows only after long work. The registry must outlast it.
  Learner(Runtime runtime, Registry& registry, std::vector<Settings> grid, Inputs inputs,
          RunOptions options = {});

  // Does all that comes before the first round, unless that is done.
  void start();
  // The next round of each combination of settings in turn; nothing at the end. A failure leaves the last
  // finished round, and the call may be repeated.
  std::optional<Round> step();
  // Once it has started. All is learned again as if the inputs had had these, but for what the rounds have
  // taught. A failure adds nothing.
  void add(Addition::Role role, const Corpus& corpus);
  // The best on dev as of the last finished round; nothing before the start. A cancel leaves out what teachers
  // would add to the later layers.
  std::optional<Learned> result() const;
  // Steps to the end.
  Learned finish();
  // Holds out each of `folds` parts of the smallest seed file in turn.
  Evaluation validate(uint32_t folds);

  size_t trial_count() const { return grid_.size(); }
  // The one at work, once it has started.
  const Run& run() const { return *run_; }

 private:
  // All that follows from the inputs before the first round. It is whole once it has a tuning.
  struct Groundwork {
    std::vector<Settings> grid;
    VectorSources sources;
    LayerLearner layers;
    std::shared_ptr<Material> material;
    Derived derived;
    Model model;
    std::optional<Tuning> tuning;
  };

  std::unique_ptr<Groundwork> lay_out(Inputs inputs, const std::vector<std::string>& additions) const;
  void open_folders(const Inputs& inputs);
  void prepare(Groundwork& ground, bool has_rounds) const;
  std::unique_ptr<Run> open_run(const Groundwork& ground, const std::vector<std::string>& additions,
                                const Run* before) const;
  // Of the run at work and the finished trials, and what teachers labelled for it.
  std::pair<Learned, Corpus> best() const;

  Runtime runtime_;
  Registry* registry_;
  std::vector<Settings> grid_;
  RunOptions options_;
  std::optional<Inputs> inputs_;
  std::vector<std::string> additions_;
  std::vector<std::optional<RunFolder>> folders_;
  std::unique_ptr<Groundwork> ground_;
  std::unique_ptr<Run> run_;
  std::vector<Summary::Trial> trials_;  // that are finished
  std::optional<std::pair<Learned, Corpus>> best_;
};

}  // namespace cotag

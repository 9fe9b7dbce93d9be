// Holding labels out, for the curve of the estimate.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "engine/learning/held_out/estimate.hpp"
#include "engine/tools/labelling/guessing.hpp"

namespace cotag::labelling {

inline constexpr uint32_t fold_count = 5;

// The answers that have a label of the first layer, each with its fold.
struct Folds {
  Folds(const Labels& labels, uint64_t random_seed);

  Answers answers;
  std::vector<uint32_t> numbers;
};

enum class Verdict { too_early, pays, unclear, levelled };

struct Assessment {
  struct Point {
    size_t labels = 0;  // the first so many that were given
    Interval score;
  };

  uint32_t change = 0;  // of the labels that it is about
  size_t labels = 0;
  Estimate estimate;
  bool with_splitting = false;   // the words of drawn sentences had to be found too
  std::vector<Point> curve;      // empty while too few were drawn at random
  std::optional<Interval> gain;  // of the last point's labels over their first half
  Verdict verdict = Verdict::too_early;
};

// One training at a time, so that learning from a new answer can come between.
class Assessor {
 public:
  using Outcome = Assessment;

  Assessor(const Resources& resources, std::shared_ptr<const Labels> labels,
           std::shared_ptr<const WordVectors> vectors);

  // Gives the assessment with its last step.
  std::optional<Assessment> step();

 private:
  // The first sentences, of which each fold is held out in turn.
  struct Stage {
    size_t sentences = 0;
    size_t labels = 0;
    std::vector<Tally> by_sentence;
    bool complete = true;
  };

  void spare_trainings(size_t drawn);
  void score_words(const Answers& held, const Model& model, Stage& stage) const;
  void score_glosses(const Answers& held, const std::shared_ptr<const Model>& model, Stage& stage) const;
  void score_texts(const Answers& held, const Knowledge& knowledge, Stage& stage) const;
  void hold_out(Stage& stage, uint32_t fold);
  Assessment conclude() const;

  const Resources& resources_;
  std::shared_ptr<const Labels> labels_;
  std::shared_ptr<const WordVectors> vectors_;
  Folds folds_;
  uint32_t folds_run_ = fold_count;
  bool with_splitting_ = false;
  uint32_t drawn_words_ = 0;
  std::vector<Stage> stages_;  // all labels, then half, and so on
  uint32_t steps_ = 0;
};

}  // namespace cotag::labelling

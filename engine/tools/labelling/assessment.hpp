// Holding labels out: the curve of the estimate, and the labels that a tagger disagrees with.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/learning/held_out/estimate.hpp"
#include "engine/tools/labelling/training.hpp"

namespace cotag::labelling {

enum class Verdict { too_early, pays, unclear, levelled };

struct Assessment {
  struct Point {
    size_t labels = 0;  // the first so many that were given
    Interval score;
  };
  struct Doubt {
    uint64_t id = 0;
    uint32_t word = 0;
    std::string label;
    std::string guess;
    float confidence = 0;
  };

  uint32_t change = 0;  // of the labels that it is about
  size_t labels = 0;
  Estimate estimate;
  std::vector<Point> curve;      // empty while too few were drawn at random
  std::optional<Interval> gain;  // of all labels over their first half
  Verdict verdict = Verdict::too_early;
  std::vector<Doubt> doubts;  // the surest first
};

// One training at a time, so that learning from a new answer can come between.
class Assessor {
 public:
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

  void hold_out(Stage& stage, uint32_t fold);
  void note_doubts(const Answer& answer, const Tagset& tagset, const Tag* tags, const float* confidences);
  Assessment conclude();

  const Resources& resources_;
  std::shared_ptr<const Labels> labels_;
  std::shared_ptr<const WordVectors> vectors_;
  Answers answers_;  // those with a label of the first layer
  std::vector<uint32_t> folds_;
  uint32_t drawn_words_ = 0;
  std::vector<Stage> stages_;  // all labels, then half, and so on
  uint32_t steps_ = 0;
  std::vector<Assessment::Doubt> doubts_;
};

}  // namespace cotag::labelling

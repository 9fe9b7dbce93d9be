// The labels, of any layer, that a tagger disagrees with when it has not seen them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/tools/labelling/assessment.hpp"

namespace cotag::labelling {

struct Doubts {
  struct Doubt {
    uint64_t id = 0;
    uint32_t word = 0;
    std::string layer;
    std::string label;
    Guess guess;
  };

  uint32_t change = 0;  // of the labels that they are about
  size_t labels = 0;
  std::vector<Doubt> all;  // the surest first
};

// One training at a time, as an Assessor.
class Doubter {
 public:
  using Outcome = Doubts;

  Doubter(const Resources& resources, std::shared_ptr<const Labels> labels,
          std::shared_ptr<const WordVectors> vectors);

  std::optional<Doubts> step();

 private:
  void compare(const Answer& answer, const Sentence& guessed, const LayerSpec& layer);

  const Resources& resources_;
  std::shared_ptr<const Labels> labels_;
  std::shared_ptr<const WordVectors> vectors_;
  Folds folds_;
  uint32_t fold_ = 0;
  Doubts doubts_;
};

}  // namespace cotag::labelling

// Whether one tagger is better than another on the same sentences.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/learning/eval/evaluation.hpp"

namespace cotag {

struct Comparison {
  double difference = 0;  // first minus second, in points
  double low = 0;         // the 95% interval, by the paired bootstrap over sentences
  double high = 0;
  double p_value = 1;  // two-sided, by swapping each sentence's two results at random
};

Comparison compare(const Runtime& runtime, const std::vector<Tally>& first, const std::vector<Tally>& second,
                   uint64_t random_seed);

}  // namespace cotag

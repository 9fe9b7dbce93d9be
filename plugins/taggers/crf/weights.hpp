// The weights of a trained model.
#pragma once

#include <cstdint>
#include <vector>

#include "plugins/taggers/crf/feature_table.hpp"
#include "plugins/taggers/crf/features.hpp"

namespace cotag::crf {

// A context row has a word's say in each tag of its window: the tags of the leftmost word first.
struct Weights {
  Weights(uint32_t tag_count, uint32_t vector_dimensions);

  void save(PayloadWriter& out) const;
  void load(PayloadReader& in, uint32_t version);

  uint32_t tags;
  uint32_t dimensions;
  FeatureTable own;
  FeatureTable context;
  float temperature = 1;           // scores are divided by it to give probabilities
  float vote_temperature = 1;      // the same for the votes of a word's other mentions
  std::vector<float> dense;        // a context row for each dimension, padded for the kernels
  std::vector<float> transitions;  // [before][tag], padded for the kernels
  std::vector<Score> leanings;     // added to every word's scores, but not learned; padded to score_width
};

// A forbidden move gets 0 and lowest_score.
Factors factors_of(const float* transitions, const Tags& tags, float scale = 1);
Transitions transitions_of(const Weights& weights, const Tags& tags);

}  // namespace cotag::crf

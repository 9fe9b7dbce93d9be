// The weights of a trained model.
#pragma once

#include <cotag/sdk/key_index.hpp>
#include <cotag/sdk/payload.hpp>

#include "plugins/taggers/crf/chain.hpp"
#include "plugins/taggers/crf/features.hpp"

namespace cotag::crf {

Score to_score(float nats);

// A row of scores for each feature. Rows lie end to end, so that a read of whole vectors runs into the next.
class FeatureTable {
 public:
  explicit FeatureTable(uint32_t width) : width_(width), scores_(width + score_lanes) {}

  uint32_t size() const { return keys_.size(); }
  uint32_t width() const { return width_; }
  void prefetch(uint64_t key) const { keys_.prefetch(key); }
  // Zeros for a feature that is not there: its id wraps round to the first row.
  const Score* operator[](uint64_t key) const { return scores_.data() + size_t{keys_.find(key) + 1} * width_; }
  void set(uint64_t key, const float* nats);

  void save(PayloadWriter& out) const;
  void load(PayloadReader& in);

 private:
  uint32_t width_;
  KeyIndex keys_;
  std::vector<Score> scores_;
};

// A context row has a word's say in each tag of its window: the tags of the leftmost word first.
struct Weights {
  Weights(uint32_t tag_count, uint32_t vector_dimensions);

  void save(PayloadWriter& out) const;
  void load(PayloadReader& in);

  uint32_t tags;
  uint32_t dimensions;
  FeatureTable own;
  FeatureTable context;
  std::vector<float> dense;        // a context row for each dimension, padded for the kernels
  std::vector<float> transitions;  // [before][tag], padded for the kernels
  std::vector<Score> leanings;     // added to every word's scores, but not learned; padded to score_width
};

// A forbidden move gets 0 and lowest_score.
Factors factors_of(const float* transitions, const Tags& tags, float scale = 1);
Transitions transitions_of(const Weights& weights, const Tags& tags);

}  // namespace cotag::crf

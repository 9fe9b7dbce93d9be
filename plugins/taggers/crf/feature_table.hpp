// A row of scores for each feature.
#pragma once

#include <algorithm>
#include <cotag/sdk/payload.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "plugins/taggers/crf/chain.hpp"

namespace cotag::crf {

Score to_score(float nats);
inline Score plus(Score score, int change) {
  return static_cast<Score>(std::clamp(score + change, -32767, 32767));
}

// Rows lie end to end, so that a read of whole vectors runs into the next. They are found by cuckoo hashing,
// without a branch: whether a pair of words has a row is something that no processor predicts.
class FeatureTable {
 public:
  explicit FeatureTable(uint32_t width) : width_(width), scores_(width + score_lanes) {}

  uint32_t width() const { return width_; }
  // Zeros for a feature that is not there.
  const Score* operator[](uint64_t key) const { return find(hash_of(key)); }
  // The same in steps.
  uint64_t hash_of(uint64_t key) const { return sdk::mix(key + salt_); }
  void prefetch(uint64_t hash) const {
    sdk::prefetch_line(&slots_[home(hash, 0)]);
    sdk::prefetch_line(&slots_[home(hash, 1)]);
  }
  const Score* find(uint64_t hash) const { return scores_.data() + row_of(hash) * width_; }
  // A new row is left out when no weight in it reaches `least`.
  void set(uint64_t key, const float* nats, float least = 0.01F);

  void save(sdk::PayloadWriter& out) const;
  void load(sdk::PayloadReader& in);

 private:
  // A slot has a row's number, counted from 1, under the upper bits of its key's hash.
  static constexpr uint64_t most_rows = (uint64_t{1} << 22U) - 1;

  size_t home(uint64_t hash, unsigned way) const { return hash >> (32 * way) & (slots_.size() - 1); }
  size_t row_of(uint64_t hash) const {
    const uint64_t differing =
        std::min(slots_[home(hash, 0)] ^ (hash & ~most_rows), slots_[home(hash, 1)] ^ (hash & ~most_rows));
    return differing & -static_cast<uint64_t>(differing <= most_rows);
  }
  bool place(uint64_t row);
  void rebuild();

  uint32_t width_;
  uint64_t salt_ = 0;
  std::vector<uint64_t> slots_ = std::vector<uint64_t>(16);
  std::vector<uint64_t> keys_;
  std::vector<Score> scores_;
};

}  // namespace cotag::crf

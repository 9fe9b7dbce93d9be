#include "plugins/taggers/crf/feature_table.hpp"

#include <bit>
#include <utility>

namespace cotag::crf {

Score to_score(float nats) {
  return static_cast<Score>(std::lrint(std::clamp(nats, -strongest_word, strongest_word) * steps_per_nat));
}

// False when a row is left without a slot.
bool FeatureTable::place(uint64_t row) {
  constexpr int most_moves = 200;
  size_t taken = slots_.size();
  for (int move = 0; move < most_moves && row != 0; ++move) {
    const uint64_t hash = hash_of(keys_[row - 1]);
    const bool second = home(hash, 0) == taken || (move == 0 && slots_[home(hash, 0)] != 0);
    taken = home(hash, second ? 1 : 0);
    row = std::exchange(slots_[taken], (hash & ~most_rows) | row) & most_rows;
  }
  return row == 0;
}

void FeatureTable::rebuild() {
  constexpr int most_attempts = 30;
  for (int attempt = 0; attempt < most_attempts; ++attempt, salt_ = sdk::mix(salt_ + 1)) {
    slots_.assign(std::bit_ceil(keys_.size() * 5 / 2 + 16), 0);
    uint64_t row = 1;
    while (row <= keys_.size() && place(row)) ++row;
    if (row > keys_.size()) return;
  }
  throw sdk::DamagedPayload("a feature stands many times");
}

void FeatureTable::set(uint64_t key, const float* nats, float least) {
  size_t row = row_of(hash_of(key));
  if (row == 0) {
    const auto matters = [&](float weight) { return std::abs(weight) >= least; };
    if (std::none_of(nats, nats + width_, matters) || keys_.size() == most_rows) return;
    keys_.push_back(key);
    row = keys_.size();
    scores_.resize((row + 1) * width_ + score_lanes);
    if (row * 5 / 2 > slots_.size() || !place(row)) rebuild();
  }
  std::transform(nats, nats + width_, scores_.data() + row * width_, to_score);
}

void FeatureTable::save(sdk::PayloadWriter& out) const {
  out.put(keys_);
  out.put(scores_);
}

void FeatureTable::load(sdk::PayloadReader& in) {
  keys_ = in.get_vector<uint64_t>();
  sdk::require(keys_.size() <= most_rows, "there are too many features");
  scores_ = in.get_vector<Score>((keys_.size() + 1) * width_ + score_lanes);
  rebuild();
}

}  // namespace cotag::crf

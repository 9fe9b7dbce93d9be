// A row of weights for each feature, and the steps that learn them: AdaGrad with one rate a row.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cotag/sdk/key_index.hpp>
#include <cotag/sdk/payload.hpp>
#include <cotag/sdk/string_table.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "plugins/sdk/kernels/rows.hpp"

namespace cotag::sdk {

// The key of a feature, from the number of its kind and its values. Models store these.
template <class... Values>
constexpr uint64_t feature_key(uint64_t kind, Values... values) {
  uint64_t key = (kind + 1) * 0xD6E8FEB86659FD93ULL;
  ((key = (key ^ key >> 29U ^ static_cast<uint64_t>(values)) * 0x9E3779B97F4A7C15ULL), ...);
  return key;
}

// 0, 1, 2, then one more for each doubling.
constexpr uint32_t magnitude(uint64_t count, uint32_t most) {
  return std::min(static_cast<uint32_t>(std::bit_width(count)), most);
}

class FeatureRows {
 public:
  static constexpr uint32_t absent = KeyIndex::absent;

  // The width is 1, or a multiple of kernels::row_lanes. More `caution` keeps a feature's first steps in
  // proportion to the error for longer, so that one that was never needed stays small.
  explicit FeatureRows(uint32_t width, float caution = 1) : width_(width), caution_(caution) {}

  uint32_t width() const { return width_; }
  uint32_t size() const { return index_.size(); }
  uint32_t find(uint64_t key) const { return index_.find(key); }
  void prefetch(uint64_t key) const { index_.prefetch(key); }
  const float* operator[](uint32_t id) const { return weights_.data() + size_t{id} * width_; }

  uint32_t intern(uint64_t key) {
    const uint32_t id = index_.intern(key);
    if (id == squares_.size()) {
      squares_.push_back(caution_);
      weights_.resize(weights_.size() + width_);
    }
    return id;
  }

  void add_rows(float* out, std::span<const uint32_t> ids) const {
    kernels::add_rows(out, weights_.data(), ids.data(), ids.size(), width_);
  }

  // One step against `scale` times the gradient, whose own squared length is `square`.
  void step(uint32_t id, const float* gradient, float square, float rate, float scale = 1) {
    const float change = -rate * scale / std::sqrt(squares_[id] += square * scale * scale);
    float* row = &weights_[size_t{id} * width_];
    width_ == 1 ? void(*row += change * *gradient) : kernels::add_scaled(row, gradient, change, width_);
  }

  // The step of a Gaussian prior, once for each pass over the examples.
  void shrink(float rate, float l2) {
    for (uint32_t id = 0; id < size(); ++id) {
      const float factor = 1 / (1 + rate * l2 / std::sqrt(squares_[id]));
      for (size_t at = size_t{id} * width_; at < (size_t{id} + 1) * width_; ++at) weights_[at] *= factor;
    }
  }

  // A byte a weight. Rows with no weight of `least` are left out.
  void save(PayloadWriter& out, float least) const {
    std::vector<uint64_t> keys;
    std::vector<float> scales;
    std::vector<int8_t> bytes;
    for (uint32_t id = 0; id < size(); ++id) {
      const std::span row((*this)[id], width_);
      float largest = 0;
      for (const float weight : row) largest = std::max(largest, std::abs(weight));
      if (!(largest >= least)) continue;
      keys.push_back(index_.keys()[id]);
      scales.push_back(largest / 127);
      for (const float weight : row) bytes.push_back(static_cast<int8_t>(std::lrint(weight / scales.back())));
    }
    out.put(keys);
    out.put(scales);
    out.put(bytes);
  }

  void load(PayloadReader& in) {
    const std::vector<uint64_t> keys = in.get_vector<uint64_t>();
    const std::vector<float> scales = in.get_vector<float>(keys.size());
    const std::vector<int8_t> bytes = in.get_vector<int8_t>(keys.size() * width_);
    index_ = KeyIndex(keys);
    require(size() == keys.size(), "a feature stands twice");
    weights_.resize(bytes.size());
    for (uint32_t id = 0; id < size(); ++id) {
      require(std::abs(scales[id]) < 100, "a weight is too large");
      for (size_t at = size_t{id} * width_; at < (size_t{id} + 1) * width_; ++at)
        weights_[at] = scales[id] * static_cast<float>(bytes[at]);
    }
  }

 private:
  uint32_t width_;
  float caution_;
  KeyIndex index_;
  std::vector<float> weights_;
  std::vector<float> squares_;  // of the gradients so far; only while learning
};

// The rate falls to a fifth, so that the last passes settle.
inline float rate_of_pass(float first, uint32_t pass, uint32_t passes) {
  return first * (1 - 0.8F * static_cast<float>(pass) / static_cast<float>(passes));
}

}  // namespace cotag::sdk

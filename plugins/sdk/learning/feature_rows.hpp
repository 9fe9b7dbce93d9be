// A row of weights for each feature, and the passes that learn them: AdaGrad with one rate a row.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cotag/sdk/host.hpp>
#include <cotag/sdk/key_index.hpp>
#include <cotag/sdk/options.hpp>
#include <cotag/sdk/random.hpp>
#include <cotag/sdk/string_table.hpp>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

#include "plugins/sdk/kernels/rows.hpp"
#include "plugins/sdk/learning/frozen_table.hpp"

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
  return std::min(static_cast<uint32_t>(std::bit_width(2 * count + 1)) - 1, most);
}

// A weight as a whole number of steps.
inline int16_t to_steps(float nats, float steps_per_nat) {
  return static_cast<int16_t>(std::lrint(std::clamp(nats * steps_per_nat, -32767.0F, 32767.0F)));
}

inline float strongest(std::span<const float> weights) {
  float found = 0;
  for (const float weight : weights) found = std::max(found, std::abs(weight));
  return found;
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
  const float* operator[](uint32_t id) const { return weights_.data() + size_t{id} * width_; }
  uint64_t key(uint32_t id) const { return index_.keys()[id]; }
  // For rows of one weight.
  float weight_of(uint64_t key) const {
    const uint32_t id = find(key);
    return id == absent ? 0 : weights_[id];
  }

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

  // For rows of one weight. Those below `least` are left out.
  FrozenTable<float> frozen(float least) const {
    FrozenTable<float>::Entries entries;
    for (uint32_t id = 0; id < size(); ++id) {
      if (std::abs(weights_[id]) >= least) entries.push_back({key(id), {weights_[id]}});
    }
    return FrozenTable<float>(entries);
  }

 private:
  uint32_t width_;
  float caution_;
  KeyIndex index_;
  std::vector<float> weights_;
  std::vector<float> squares_;  // of the gradients so far
};

// learn(example, rate), in a new order for each pass. The tagger must have the options passes, rate and l2.
template <class Example, class Learn>
void run_passes(Host host, Setup setup, const char* what, Random& random, std::vector<Example>& examples,
                std::initializer_list<FeatureRows*> weights, const Learn& learn) {
  const uint32_t passes = setup.integer("passes");
  for (uint32_t pass = 0; pass < passes; ++pass) {
    host.progress(what, pass, passes);
    // The rate falls to a fifth, so that the last passes settle.
    const float rate = static_cast<float>(setup.number("rate")) *
                       (1 - 0.8F * static_cast<float>(pass) / static_cast<float>(passes));
    random.shuffle(examples);
    for (const Example& example : examples) {
      host.stop_if_cancelled();
      learn(example, rate);
    }
    for (FeatureRows* rows : weights) rows->shrink(rate, static_cast<float>(setup.number("l2")));
  }
  host.progress(what, passes, passes);
}

}  // namespace cotag::sdk

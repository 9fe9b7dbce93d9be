// Random numbers that are the same with every standard library.
#pragma once

#include <cotag/sdk/string_table.hpp>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

namespace cotag::sdk {

class Random {
 public:
  explicit Random(uint64_t seed) : state_(mix(seed)) {}

  uint64_t next() { return mix(state_ += 0x9E3779B97F4A7C15ULL); }
  uint32_t below(size_t bound) { return static_cast<uint32_t>(((next() >> 32U) * bound) >> 32U); }
  // In [0, 1).
  double uniform() { return static_cast<double>(next() >> 11U) * 0x1p-53; }

  template <class Item>
  void shuffle(std::vector<Item>& items) {
    for (size_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
  }

  std::vector<uint32_t> permutation(size_t count) {
    std::vector<uint32_t> order(count);
    std::iota(order.begin(), order.end(), 0U);
    shuffle(order);
    return order;
  }

 private:
  uint64_t state_;
};

}  // namespace cotag::sdk

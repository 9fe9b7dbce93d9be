// Ordering and cutting lists of sentences, for selectors.
#pragma once

#include <algorithm>
#include <cmath>
#include <cotag/sdk/sentences.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace cotag::sdk {

inline size_t share_of(size_t count, double share) {
  return static_cast<size_t>(std::llround(static_cast<double>(count) * share));
}

// Equal scores keep their order.
inline std::vector<uint32_t> highest_first(std::vector<uint32_t> items, const std::vector<double>& scores) {
  std::stable_sort(items.begin(), items.end(),
                   [&](uint32_t one, uint32_t other) { return scores[one] > scores[other]; });
  return items;
}

// Takes each sentence in turn that still fits.
inline std::vector<uint32_t> within_budget(const std::vector<uint32_t>& order, const Sentences& text,
                                           uint32_t tokens) {
  std::vector<uint32_t> taken;
  for (const uint32_t sentence : order) {
    if (text.length(sentence) > tokens) continue;
    tokens -= text.length(sentence);
    taken.push_back(sentence);
  }
  return taken;
}

}  // namespace cotag::sdk

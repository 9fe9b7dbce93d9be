// Small helpers for vectors and other lists.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

namespace cotag {

// npos when the list lacks it.
template <class Items, class Item>
size_t index_in(const Items& items, const Item& item) {
  const auto found = std::find(items.begin(), items.end(), item);
  return found == items.end() ? std::string::npos : static_cast<size_t>(found - items.begin());
}

template <class Items, class Item>
bool contains(const Items& items, const Item& item) {
  return index_in(items, item) != std::string::npos;
}

// From `first` up to `end`.
inline std::vector<uint32_t> numbers_between(uint32_t first, uint32_t end) {
  std::vector<uint32_t> numbers(end - first);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

}  // namespace cotag

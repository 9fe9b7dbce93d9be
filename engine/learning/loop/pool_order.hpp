// The random order in which caches are drawn from the pool.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/core/corpus/corpus.hpp"

namespace cotag {

class PoolOrder {
 public:
  // A longer document is drawn in pieces, so that a pool with few blank lines is still mixed.
  static constexpr uint32_t longest_unit = 100;

  // About `set_aside` sentences, the first of the order, are never in a cache.
  PoolOrder(const Corpus& pool, bool whole_documents, uint32_t set_aside, uint64_t random_seed);

  std::span<const uint32_t> set_aside() const { return {order_.data(), start_}; }
  // How many sentences caches can be drawn from.
  uint32_t size() const { return static_cast<uint32_t>(order_.size()) - start_; }
  // `count` sentences from `position`, which counts from 0 to size(), or up to twice as many to end a unit.
  std::span<const uint32_t> draw(uint32_t position, uint32_t count) const;

 private:
  uint32_t end_of_draw(size_t begin, size_t count) const;

  std::vector<uint32_t> order_;
  std::vector<uint32_t> unit_ends_{0};
  uint32_t start_ = 0;
};

}  // namespace cotag

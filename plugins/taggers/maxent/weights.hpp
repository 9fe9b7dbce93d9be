// A row of weights, one a tag, for each predicate.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "plugins/sdk/kernels/rows.hpp"
#include "plugins/taggers/maxent/predicates.hpp"

namespace cotag::maxent {

using PredicateId = uint32_t;

// With very many tags a row for every predicate would not fit. The later predicates then lie over each other
// at random offsets, which does little harm, since each has a say on only a few tags.
class Weights {
 public:
  // Its row is all zeros, and no training changes it.
  static constexpr PredicateId absent = 0;
  // The steps to a unit of a weight that is narrowed to 16 bits.
  static constexpr float resolution = 1024;

  explicit Weights(uint32_t tag_count);

  uint32_t tag_count() const { return tag_count_; }
  uint32_t width() const { return width_; }
  uint32_t size() const { return static_cast<uint32_t>(keys_.size()); }
  uint32_t own_rows() const { return own_rows_; }
  bool overlap() const { return size() > own_rows_; }
  uint64_t key(PredicateId id) const { return keys_[id]; }

  PredicateId find(uint64_t key) const { return ids_[key]; }
  void prefetch(uint64_t key) const { ids_.prefetch(key); }
  // These keys must be new. Their weights start at zero.
  void append(std::span<const uint64_t> keys);
  void truncate(uint32_t size);

  size_t offset(PredicateId id) const {
    return id < own_rows_ ? size_t{id} * width_ : size_t{own_rows_} * width_ + mix(id) % shared_cells;
  }
  const float* row(PredicateId id) const { return values.data() + offset(id); }
  float* row(PredicateId id) { return values.data() + offset(id); }

  void prefetch_row(PredicateId id) const {
    prefetch_line(row(id));
    prefetch_line(row(id) + std::min(tag_count_ - 1, 16U));
  }

  // scores += these predicates' rows
  void add_rows(std::span<const PredicateId> ids, float* scores) const {
    if (!overlap()) return kernels::add_rows(scores, values.data(), ids.data(), ids.size(), width_);
    for (const PredicateId id : ids) kernels::add_scaled(scores, row(id), 1, width_);
  }

  // To the 16 bits that are stored, so that a loaded model is the trained one.
  void round();
  void save(PayloadWriter& out) const;
  void load(PayloadReader& in);

  std::vector<float> values;
  std::vector<float> squares;  // one a predicate: AdaGrad's sum of squared gradients

 private:
  static constexpr size_t own_cells = size_t{1} << 23U;
  static constexpr size_t shared_cells = size_t{1} << 21U;

  size_t cells_for(size_t predicates) const;
  std::vector<int16_t> narrowed() const;
  void widen(const std::vector<int16_t>& stored);

  uint32_t tag_count_;
  uint32_t width_;
  uint32_t own_rows_;
  std::vector<uint64_t> keys_;
  KeyTable<PredicateId> ids_;
};

}  // namespace cotag::maxent

// A sparse matrix, row by row, with each row's columns in order.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "engine/core/base/runtime.hpp"

namespace cotag {

template <class Value>
struct SparseRows {
  struct Cell {
    uint32_t column;
    Value value;
  };

  // Calls generate(add) twice; it calls add(row, column, value). Values for the same cell are summed.
  template <class Generate>
  static SparseRows build(const Runtime& runtime, uint32_t row_count, uint32_t column_count,
                          const Generate& generate) {
    uint16_t steps = 0;
    const auto glance = [&] {
      if (++steps == 0) runtime.stop_if_cancelled();
    };
    SparseRows loose{std::vector<uint64_t>(size_t{row_count} + 2), {}};
    generate([&](uint32_t row, uint32_t, Value) {
      glance();
      ++loose.starts[row + 2];
    });
    std::partial_sum(loose.starts.begin(), loose.starts.end(), loose.starts.begin());
    loose.cells.resize(loose.starts.back());
    generate([&](uint32_t row, uint32_t column, Value value) {
      glance();
      loose.cells[loose.starts[row + 1]++] = {column, value};
    });

    // In place: a merged row ends no later than the loose one.
    SparseRows merged;
    std::vector<Value> sums(column_count);
    std::vector<uint32_t> touched;
    for (uint32_t row = 0; row < row_count; ++row) {
      runtime.stop_if_cancelled();
      touched.clear();
      for (const Cell& cell : loose.row(row)) {
        if (sums[cell.column] == 0 && cell.value != 0) touched.push_back(cell.column);
        sums[cell.column] += cell.value;
      }
      if (!std::ranges::is_sorted(touched)) std::ranges::sort(touched);
      uint64_t end = merged.starts.back();
      for (const uint32_t column : touched) loose.cells[end++] = {column, std::exchange(sums[column], 0)};
      merged.starts.push_back(end);
    }
    merged.cells = std::move(loose.cells);
    merged.cells.resize(merged.starts.back());
    if (merged.cells.size() < merged.cells.capacity() / 2) merged.cells.shrink_to_fit();
    return merged;
  }

  uint32_t size() const { return static_cast<uint32_t>(starts.size() - 1); }
  std::span<const Cell> row(uint32_t index) const {
    return {cells.data() + starts[index], starts[index + 1] - starts[index]};
  }

  std::span<Cell> row(uint32_t index) {
    return {cells.data() + starts[index], cells.data() + starts[index + 1]};
  }

  // visit(row, column, value)
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (uint32_t index = 0; index < size(); ++index) {
      for (const Cell& cell : row(index)) visit(index, cell.column, cell.value);
    }
  }

  SparseRows transposed(const Runtime& runtime, uint32_t column_count) const {
    return build(runtime, column_count, size(), [&](const auto& add) {
      for_each([&](uint32_t index, uint32_t column, Value value) { add(column, index, value); });
    });
  }

  std::vector<uint64_t> starts{0};
  std::vector<Cell> cells;
};

}  // namespace cotag

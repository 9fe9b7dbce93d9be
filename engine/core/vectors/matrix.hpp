// A table of floats, as the kernels take it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "plugins/sdk/kernels/rows.hpp"

namespace cotag {

// Rows are padded with zeros to the kernels' width.
class Matrix {
 public:
  Matrix() = default;
  Matrix(uint32_t rows, uint32_t columns) : rows_(rows), columns_(columns), cells_(size_t{rows} * width()) {}

  uint32_t rows() const { return rows_; }
  uint32_t columns() const { return columns_; }
  uint32_t width() const { return kernels::padded(columns_); }
  float* operator[](size_t row) { return cells_.data() + row * width(); }
  const float* operator[](size_t row) const { return cells_.data() + row * width(); }

 private:
  uint32_t rows_ = 0;
  uint32_t columns_ = 0;
  std::vector<float> cells_;
};

}  // namespace cotag

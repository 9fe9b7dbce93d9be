// The dense linear algebra that word vectors need. No result depends on the thread count.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "engine/base/runtime.hpp"
#include "engine/vectors/sparse_rows.hpp"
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

// body(row) in parallel.
void for_each_row(const Runtime& runtime, uint32_t rows, const std::function<void(uint32_t)>& body);

// Leaves a zero vector alone.
void set_length(float* vector, size_t width, float length = 1);

Matrix multiply(const Runtime& runtime, const Matrix& first, const Matrix& second);
Matrix multiply(const Runtime& runtime, const SparseRows<float>& first, const Matrix& second);

// The `count` directions, as columns, along which the first rows spread most, each row with its weight. Each is
// scaled by its eigenvalue to the given power: -0.5 whitens.
Matrix principal_axes(const Runtime& runtime, const Matrix& points, std::span<const float> weights,
                      uint32_t count, double power);

// U times S of the matrix's largest singular values, by randomized subspace iteration.
Matrix truncated_svd(const Runtime& runtime, const SparseRows<float>& matrix, uint32_t column_count,
                     uint32_t rank);

}  // namespace cotag

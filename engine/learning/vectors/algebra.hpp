// The dense linear algebra that word vectors need. No result depends on the thread count.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "engine/core/base/runtime.hpp"
#include "engine/core/vectors/matrix.hpp"
#include "engine/learning/vectors/sparse_rows.hpp"

namespace cotag {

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

#include "engine/learning/vectors/algebra.hpp"

#include <Eigen/Eigenvalues>
#include <array>
#include <cmath>
#include <cotag/sdk/random.hpp>

namespace cotag {
namespace {

Eigen::MatrixXd scatter(const Runtime& runtime, const Matrix& points, std::span<const float> weights) {
  constexpr size_t parts = 8;
  constexpr size_t chunk = 32;
  const uint32_t size = points.columns();
  std::vector<Matrix> sums(parts, Matrix(size, size));
  runtime.parallel_for(parts, [&](size_t part, uint32_t) {
    const size_t end = weights.size() * (part + 1) / parts;
    std::array<float, chunk> factors{};
    for (size_t begin = weights.size() * part / parts; begin < end; begin += chunk) {
      const size_t count = std::min(chunk, end - begin);
      for (uint32_t column = 0; column < size; ++column) {
        for (size_t at = 0; at < count; ++at) factors[at] = weights[begin + at] * points[begin + at][column];
        kernels::add_product(sums[part][column], factors.data(), points[begin], count, points.width());
      }
    }
  });
  Eigen::MatrixXd total = Eigen::MatrixXd::Zero(size, size);
  for (const Matrix& sum : sums) {
    for (uint32_t row = 0; row < size; ++row) {
      for (uint32_t column = 0; column < size; ++column) total(row, column) += sum[row][column];
    }
  }
  return total;
}

Matrix along_axes(const Runtime& runtime, const Matrix& points, uint32_t count, double power) {
  const std::vector<float> weights(points.rows(), 1);
  return multiply(runtime, points, principal_axes(runtime, points, weights, count, power));
}

}  // namespace

void for_each_row(const Runtime& runtime, uint32_t rows, const std::function<void(uint32_t)>& body) {
  constexpr uint32_t block = 128;
  runtime.parallel_for((rows + block - 1) / block, [&](size_t index, uint32_t) {
    const auto begin = static_cast<uint32_t>(index) * block;
    for (uint32_t row = begin; row < std::min(rows, begin + block); ++row) body(row);
  });
}

void set_length(float* vector, size_t width, float length) {
  const float square = kernels::dot(vector, vector, width);
  if (square > 1e-20F) kernels::add_scaled(vector, vector, length / std::sqrt(square) - 1, width);
}

Matrix multiply(const Runtime& runtime, const Matrix& first, const Matrix& second) {
  Matrix product(first.rows(), second.columns());
  for_each_row(runtime, first.rows(), [&](uint32_t row) {
    kernels::add_product(product[row], first[row], second[0], first.columns(), second.width());
  });
  return product;
}

Matrix multiply(const Runtime& runtime, const SparseRows<float>& first, const Matrix& second) {
  Matrix product(first.size(), second.columns());
  for_each_row(runtime, first.size(), [&](uint32_t row) {
    for (const auto& cell : first.row(row))
      kernels::add_scaled(product[row], second[cell.column], cell.value, second.width());
  });
  return product;
}

Matrix principal_axes(const Runtime& runtime, const Matrix& points, std::span<const float> weights,
                      uint32_t count, double power) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(scatter(runtime, points, weights));
  const uint32_t size = points.columns();
  // Below this an eigenvalue is rounding noise, and its axis stays zero.
  const double floor = std::max(solver.eigenvalues()(size - 1) * 1e-7, 1e-30);
  Matrix axes(size, count);
  for (uint32_t axis = 0; axis < std::min(count, size); ++axis) {
    const double value = solver.eigenvalues()(size - 1 - axis);
    for (uint32_t row = 0; value > floor && row < size; ++row) {
      axes[row][axis] =
          static_cast<float>(solver.eigenvectors()(row, size - 1 - axis) * std::pow(value, power));
    }
  }
  return axes;
}

Matrix truncated_svd(const Runtime& runtime, const SparseRows<float>& matrix, uint32_t column_count,
                     uint32_t rank) {
  constexpr int iterations = 3;
  const uint32_t probes = kernels::padded(rank + 8);
  const SparseRows<float> transposed = matrix.transposed(runtime, column_count);
  Matrix basis(column_count, probes);
  sdk::Random random(1);
  for (uint32_t row = 0; row < column_count; ++row) {
    for (uint32_t probe = 0; probe < probes; ++probe)
      basis[row][probe] = static_cast<float>(random.uniform() - 0.5);
  }
  for (int iteration = 0; iteration < iterations; ++iteration) {
    basis = along_axes(runtime, multiply(runtime, transposed, multiply(runtime, matrix, basis)), probes, -0.5);
  }
  return along_axes(runtime, multiply(runtime, matrix, basis), rank, 0);
}

}  // namespace cotag

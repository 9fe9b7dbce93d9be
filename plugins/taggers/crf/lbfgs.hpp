// Limited-memory BFGS with a diagonal preconditioner.
#pragma once

#include <cotag/sdk/host.hpp>
#include <cstdint>
#include <vector>

namespace cotag::crf {

// Vectors have a multiple of kernels::row_lanes items.
class Objective {
 public:
  virtual ~Objective() = default;

  virtual double evaluate(const std::vector<float>& point, std::vector<float>& gradient) = 0;
  // About one over the Hessian's diagonal, at the point last evaluated.
  virtual void inverse_curvature(std::vector<float>& out) = 0;
};

// Stops when a few steps together lower the value by less than `tolerance` times it.
void minimize(sdk::Host host, Objective& objective, std::vector<float>& point, uint32_t most_steps,
              double tolerance);

}  // namespace cotag::crf

// Two ways to the weights that maximize the events' log-likelihood under a Gaussian prior.
#pragma once

#include <cstdint>

#include "plugins/taggers/maxent/events.hpp"

namespace cotag::maxent {

struct Schedule {
  uint32_t iterations;
  float precision;  // 1 / the prior's variance
  // How often AdaGrad hides the spelling of a word that a teacher tagged. The student must then explain the
  // tag by the context, and so comes to know what the teacher does not, instead of learning its word list.
  double dropout = 0;
  uint64_t random_seed = 0;
};

// Stochastic gradient ascent, with one AdaGrad step size for each predicate. Goes on from the weights given.
void fit_adagrad(Host host, const Events& events, Schedule schedule, Weights& weights);

// Generalized Iterative Scaling without the correction feature (Curran and Clark 2003).
void fit_gis(Host host, const Events& events, Schedule schedule, Weights& weights);

}  // namespace cotag::maxent

// Two ways to the weights that maximize the events' log-likelihood under a Gaussian prior.
#pragma once

#include "plugins/taggers/maxent/events.hpp"

namespace cotag::maxent {

struct Schedule {
  uint32_t iterations;
  float precision;  // 1 / the prior's variance
  uint64_t random_seed = 0;
};

// Stochastic gradient ascent, with one AdaGrad step size for each predicate. Goes on from the weights given.
void fit_adagrad(Host host, const Events& events, Schedule schedule, Weights& weights);

// Generalized Iterative Scaling without the correction feature (Curran and Clark 2003).
void fit_gis(Host host, const Events& events, Schedule schedule, Weights& weights);

}  // namespace cotag::maxent

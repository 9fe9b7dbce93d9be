#include "engine/loop/tuning.hpp"

#include "engine/loop/cross_validation.hpp"

namespace cotag {

Tuning tune(const Runtime& runtime, const Settings& settings, Material& material) {
  constexpr uint32_t folds = 5;
  if (material.own_seed().size() < folds) return {};
  Settings first_training = settings;
  first_training.rounds = 0;
  first_training.selectors.clear();
  return {.estimate = cross_validate(runtime, first_training, material, folds, folds).score()};
}

}  // namespace cotag

// One run of the loop for a further layer: any but the one that the run's own rounds grow.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "engine/core/model/model.hpp"
#include "engine/learning/material/material.hpp"

namespace cotag {

class LayerGrower {
 public:
  LayerGrower(Registry& registry, Settings run) : registry_(&registry), run_(std::move(run)) {}

  const Settings& run() const { return run_; }
  bool reads_fields(const std::string& layer, const std::string& recipe) const;
  // Without a pool among the inputs, there are no rounds.
  Layer grow(const Runtime& runtime, const LayerSpec& layer, const std::string& recipe, const Inputs& inputs,
             const std::shared_ptr<const WordVectors>& vectors, bool with_rounds) const;
  // The run's teachers label all of the inputs' pool. Nothing where they do not help.
  std::optional<Layer> teach(const Runtime& runtime, const LayerSpec& layer, const std::string& recipe,
                             const Inputs& inputs, const Derived& of_run) const;

 private:
  Settings settings_of(const std::string& layer, const std::string& recipe, bool with_rounds) const;

  Registry* registry_;
  Settings run_;
};

// Gives what a loop has grown its name, its kind and what it reads.
Layer as_layer(const LayerSpec& spec, Layer grown);

}  // namespace cotag

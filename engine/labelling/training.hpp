// From answers to models: a quick one for the guesses, and the full recipe for the one that is taken away.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "engine/host/model.hpp"
#include "engine/host/registry.hpp"
#include "engine/labelling/store/intake.hpp"

namespace cotag::labelling {

// What all work on a project needs. It never changes.
struct Workshop {
  Runtime runtime;
  std::shared_ptr<Registry> registry;
  Texts texts;
  uint64_t random_seed = 0;
};

// How raw text becomes words.
struct Splitting {
  std::string token_habits;
  Layers layers;  // none where the rules are as good
};

// From the sentences whose splitting is confirmed.
Splitting learn_splitting(const Workshop& workshop, const Labels& labels);

// From the pool as it is split so. Null for a pool that is too small.
std::shared_ptr<const WordVectors> draw_vectors(const Workshop& workshop, const Splitting* splitting);

// Of the first layer, from these of the project's answers, and with no rounds. Nothing while they have fewer
// than two tags.
std::optional<Model> train_quickly(const Workshop& workshop, const Labels& labels, const Answers& answers,
                                   const std::shared_ptr<const WordVectors>& vectors);

// The layers after the first that have any labels.
Layers train_later_layers(const Workshop& workshop, const Labels& labels,
                          const std::shared_ptr<const WordVectors>& vectors);

// As `bootstrap` would from the labels' file and the pool.
Model train_fully(const Workshop& workshop, const Labels& labels);

}  // namespace cotag::labelling

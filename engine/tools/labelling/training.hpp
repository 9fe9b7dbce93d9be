// From answers to models: a quick one for the guesses, and the full recipe for the one that is taken away.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "engine/core/host/registry.hpp"
#include "engine/core/model/model.hpp"
#include "engine/tools/labelling/store/intake.hpp"

namespace cotag::labelling {

// What all work on a project needs. It never changes.
struct Resources {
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

// With the pool's sentences as the seeds teach them. Answers have no say, so that those stay from day to day.
Resources with_learned_sentences(Resources resources, const Labels& labels);
// From those of these answers whose splitting is confirmed.
Splitting learn_splitting(const Resources& resources, const Labels& labels, const Answers& answers);

// From the pool as it is split so. Null for a pool that is too small.
std::shared_ptr<const WordVectors> draw_vectors(const Resources& resources, const Splitting* splitting);

enum class Training {
  first_layer,  // for the guesses, with these vectors and no rounds
  all_layers,   // the same with every layer that has labels
  full,         // as `bootstrap` would from the labels' file and the pool
};

// From these of the project's answers. Null while they have fewer than two tags.
std::shared_ptr<const Model> train(const Resources& resources, const Labels& labels, const Answers& answers,
                                   Training extent,
                                   const std::shared_ptr<const WordVectors>& vectors = nullptr);

}  // namespace cotag::labelling

// The one place where the engine knows plugins by name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/learning/settings/settings.hpp"

namespace cotag {

// The options that a recipe stands for; none for an unknown name.
Options::Entries recipe_options(std::string_view name);

// Whether a selector for labelling picks at random.
bool draws_at_random(const Plugin& selector);

// The recipe that learns a layer of this kind, whose values are these.
std::string recipe_of(std::string_view kind, const std::vector<std::string>& values);

// What the run has, which picks the recipe.
struct Task {
  bool bootstraps = false;
  std::string recipe = "default";  // that its layer calls for
  std::string column;              // that the model is to write its tags to; empty for the usual one
  bool has_list = false;           // a lexicon, and a pool to match it in
  bool has_seed = true;            // or noisy sentences
};

// --encoder NAME is short for a --teacher. Fails, with the remedy, where that plugin is missing.
Options with_encoder_as_teacher(Registry& registry, Options options);
// For a run whose teachers turn out not to help.
Options without_teachers(const Options& options);

// The recipe fills in what the options leave out. Each option has one value. Without `bootstraps` there are no
// rounds.
Settings make_settings(Registry& registry, const std::string& recipe, const Options& options, bool bootstraps);
// The same with the recipe that suits the run. Lists of values give one for each combination.
std::vector<Settings> settings_grid(Registry& registry, const Options& options, const Task& task);

}  // namespace cotag

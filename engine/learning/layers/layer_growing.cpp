#include "engine/learning/layers/layer_growing.hpp"

#include <algorithm>
#include <iterator>

#include "engine/core/base/error.hpp"
#include "engine/learning/loop/loop.hpp"
#include "engine/learning/settings/recipe.hpp"
#include "engine/learning/teaching/trust.hpp"

namespace cotag {

Layer as_layer(const LayerSpec& spec, Layer grown) {
  static_cast<LayerSpec&>(grown) = spec;
  return grown;
}

Settings LayerGrower::settings_of(const std::string& layer, const std::string& recipe, bool with_rounds) const {
  Options options;
  options.add("random-seed", std::to_string(run_.random_seed));
  if (const LayerTagger* chosen = run_.tagger_of(layer); chosen != nullptr && chosen->spec)
    options.add("tagger", *chosen->spec);
  return make_settings(*registry_, recipe, options, with_rounds);
}

bool LayerGrower::reads_fields(const std::string& layer, const std::string& recipe) const {
  return settings_of(layer, recipe, false).taggers[0].plugin().has(COTAG_EXTENSION_FIELDS);
}

Layer LayerGrower::grow(const Runtime& runtime, const LayerSpec& layer, const std::string& recipe,
                        const Inputs& inputs, const std::shared_ptr<const WordVectors>& vectors,
                        bool with_rounds) const {
  const Settings settings = settings_of(layer.name, recipe, with_rounds);
  return as_layer(layer, Loop(runtime, settings, std::make_shared<Material>(runtime, inputs, settings),
                              {settings.wants_vectors() ? vectors : nullptr})
                             .grow());
}

std::optional<Layer> LayerGrower::teach(const Runtime& runtime, const LayerSpec& layer,
                                        const std::string& recipe, const Inputs& inputs,
                                        const Derived& of_run) const {
  Settings settings = settings_of(layer.name, recipe, false);
  const Plugin& student = settings.taggers[0].plugin();
  std::copy_if(run_.teachers.begin(), run_.teachers.end(), std::back_inserter(settings.teachers),
               [&](const Spec& teacher) {
                 return !student.has(COTAG_EXTENSION_FIELDS) || teacher.plugin().has(COTAG_EXTENSION_FIELDS);
               });
  if (settings.teachers.empty() || !student.has(COTAG_EXTENSION_MARGINALS)) return std::nullopt;
  settings.rounds = 1;
  settings.auto_weight = run_.auto_weight;
  const auto material = std::make_shared<Material>(runtime, inputs, settings);
  Derived derived{.vectors = settings.wants_vectors() ? of_run.vectors : nullptr,
                  .work_folder = of_run.work_folder};
  const Weighing weighing = weigh_teachers(runtime, settings, *material, derived);
  runtime.note(fmt::format("layer {}: {}", layer.name, in_words(weighing)));
  if (!weighing.is_passed()) return std::nullopt;
  derived.trust = weighing.trust;
  return as_layer(layer, Loop(runtime, settings, material, derived).grow());
}

}  // namespace cotag

#include "engine/labelling/training.hpp"

#include "engine/base/error.hpp"
#include "engine/learning/learner.hpp"
#include "engine/learning/recipe.hpp"
#include "engine/vectors/induction.hpp"

namespace cotag::labelling {
namespace {

std::vector<Settings> settings_for(const Workshop& workshop, const std::string& layer, bool bootstraps) {
  Options options;
  options.add("random-seed", std::to_string(workshop.random_seed));
  return settings_grid(*workshop.registry, options,
                       {.bootstraps = bootstraps, .spans = layer == "names", .in_xpos = layer == "xpos"});
}

// In the project's present tags. Entries whose tag has been removed are left out.
Corpus lexicon_for(const Texts& texts, const Labels& labels) {
  Corpus lexicon;
  const LayerTags& layer = labels.layers[0];
  if (texts.lexicon_layer != layer.name) return lexicon;
  for (const auto& entry : texts.lexicon) {
    if (!layer.allows(labels.renamed(layer, entry->words[0].label(layer.name)))) continue;
    for (const Word& word : entry->words)
      lexicon.add_word(word.form, labels.renamed(layer, word.label(layer.name)));
    lexicon.end_sentence();
  }
  return lexicon;
}

std::optional<Inputs> inputs_for(const Workshop& workshop, const Labels& labels, const Answers& answers) {
  Inputs inputs;
  inputs.seeds.push_back(corpus_of(workshop.runtime, answers, labels.first_layer()));
  if (inputs.seeds[0].used_tags().size() < 2) return std::nullopt;
  inputs.in_xpos = labels.first_layer() == "xpos";
  inputs.lexicon = lexicon_for(workshop.texts, labels);
  inputs.token_habits = token_habits_of(answers);
  return inputs;
}

}  // namespace

std::shared_ptr<const WordVectors> draw_vectors(const Workshop& workshop, const Corpus& pool) {
  if (pool.token_count() < fewest_useful_tokens) return nullptr;
  const Runtime runtime = workshop.runtime.silent();
  const uint32_t dimensions = settings_for(workshop, "upos", false)[0].dimensions;
  return std::make_shared<const WordVectors>(
      induce_vectors(runtime, ContextCounts::count(runtime, pool), dimensions));
}

std::optional<Model> train_quickly(const Workshop& workshop, const Labels& labels, const Answers& answers,
                                   const std::shared_ptr<const WordVectors>& vectors) {
  const std::optional<Inputs> inputs = inputs_for(workshop, labels, answers);
  if (!inputs) return std::nullopt;
  const Runtime runtime = workshop.runtime.silent();
  const Settings settings = settings_for(workshop, labels.first_layer(), false)[0];
  const auto material = std::make_shared<Material>(runtime, *inputs, settings);
  material->vectors = vectors;
  Loop loop(runtime, settings, material);
  loop.start();
  return loop.model();
}

Model train_fully(const Workshop& workshop, const Labels& labels) {
  std::optional<Inputs> inputs = inputs_for(workshop, labels, labels.answers);
  if (!inputs)
    fail(Fault::usage, "a model needs labels with at least two different tags. Label some more first.");
  inputs->pools.push_back(workshop.texts.pool);
  Learner learner(workshop.runtime.silent(), *workshop.registry,
                  settings_for(workshop, labels.first_layer(), true), *inputs);
  return learner.finish().model;
}

}  // namespace cotag::labelling

#include "engine/tools/labelling/training.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "engine/core/layers/boundaries/word_finder.hpp"
#include "engine/formats/terms/layer_names.hpp"
#include "engine/learning/layers/plan.hpp"
#include "engine/learning/learner.hpp"
#include "engine/learning/settings/recipe.hpp"
#include "engine/learning/vectors/induction.hpp"
#include "engine/tools/labelling/corpus/dictionary.hpp"

namespace cotag::labelling {
namespace {

Settings settings_for(const Resources& resources, const Inputs& inputs, bool bootstraps) {
  Options options;
  options.add("random-seed", std::to_string(resources.random_seed));
  const LayerSpec& own = inputs.layers[0];
  return settings_grid(
      *resources.registry, options,
      {bootstraps, recipe_of(own.kind, inputs.tag_names()), is_further_tag_layer(own.name) ? own.name : ""})[0];
}

// In the project's present tags. Entries whose tag has been removed are left out.
Corpus lexicon_for(const Texts& texts, const Labels& labels) {
  Corpus lexicon;
  const LayerTags& layer = labels.first();
  const Dictionary dictionary(labels, layer);
  for (const auto& entry : dictionary.as_sentences()) {
    if (layer.has_spans() && entry->words[0].label(layer.name) == "O") continue;
    lexicon.add_word(entry->words[0].form, entry->words[0].label(layer.name));
    lexicon.end_sentence();
  }
  if (texts.lexicon_layer != layer.name) return lexicon;
  for (const auto& entry : texts.lexicon) {
    if (entry->words.size() == 1 && dictionary.find(entry->words[0].form) != nullptr) continue;
    if (!layer.allows(labels.renamed(layer, entry->words[0].label(layer.name)))) continue;
    for (const Word& word : entry->words)
      lexicon.add_word(word.form, labels.renamed(layer, word.label(layer.name)));
    lexicon.end_sentence();
  }
  return lexicon;
}

// A question about one word shows a splitting that nobody is asked to confirm, so that teaches nothing.
Corpus confirmed_splitting(const Labels& labels, const Answers& answers) {
  Answers whole;
  std::copy_if(answers.begin(), answers.end(), std::back_inserter(whole),
               [](const auto& each) { return each->is_whole(); });
  return corpus_of(whole, labels.first_layer());
}

Inputs inputs_for(const Resources& resources, const Labels& labels, const Answers& answers) {
  return {.layers = labels.plan(),
          .lexicon = lexicon_for(resources.texts, labels),
          .listed_forms = resources.texts.listed_forms,
          .token_habits = token_habits_of(answers)};
}

}  // namespace

Resources with_learned_sentences(Resources resources, const Labels& labels) {
  Corpus& pool = resources.texts.pool;
  Answers seeds = labels.answers;
  std::erase_if(seeds, [](const auto& each) { return !each->from_seed || !each->is_whole(); });
  if (seeds.empty() || resources.texts.keeps_rules || raw_sources({&pool, 1}).empty()) return resources;
  const Inputs inputs{.seeds = {corpus_of(seeds, labels.first_layer())},
                      .pools = {pool},
                      .token_habits = token_habits_of(seeds)};
  const Runtime runtime = resources.runtime.silent();
  const WordLearner learner(runtime, {*resources.registry, {.random_seed = 1}}, inputs);
  if (const std::optional<Layer> layer = learner.learn_sentences(runtime, inputs).layer)
    pool = split_anew(runtime, {*layer}, pool);
  return resources;
}

Splitting learn_splitting(const Resources& resources, const Labels& labels, const Answers& answers) {
  Inputs inputs = inputs_for(resources, labels, answers);
  inputs.seeds = {confirmed_splitting(labels, answers)};
  if (inputs.seeds[0].used_tags().size() < 2) return {inputs.token_habits};
  inputs.pools = {resources.texts.pool};
  const Runtime runtime = resources.runtime.silent();
  return {inputs.token_habits,
          WordLearner(runtime, {*resources.registry, settings_for(resources, inputs, true)}, inputs)
              .learn(runtime)};
}

std::shared_ptr<const WordVectors> draw_vectors(const Resources& resources, const Splitting* splitting) {
  const Corpus pool = split_anew(resources.runtime.silent(),
                                 splitting != nullptr ? splitting->layers : Layers(), resources.texts.pool);
  if (pool.token_count() < fewest_useful_tokens) return nullptr;
  const Runtime runtime = resources.runtime.silent();
  const uint32_t dimensions = settings_for(resources, {}, false).dimensions;
  return std::make_shared<const WordVectors>(
      induce_vectors(runtime, ContextCounts::count(runtime, pool), dimensions));
}

std::shared_ptr<const Model> train(const Resources& resources, const Labels& labels, const Answers& answers,
                                   Training extent, const std::shared_ptr<const WordVectors>& vectors) {
  Inputs inputs = inputs_for(resources, labels, answers);
  inputs.seeds = {corpus_of(answers, labels.first_layer())};
  // A project may start with its dictionary.
  if (inputs.seeds[0].used_tags().size() < 2) {
    Answers all = Dictionary(labels, labels.first()).as_sentences();
    all.insert(all.end(), answers.begin(), answers.end());
    inputs.seeds = {corpus_of(all, labels.first_layer())};
  }
  if (inputs.seeds[0].used_tags().size() < 2) return nullptr;
  if (extent == Training::first_layer) inputs.layers.resize(1);
  const Document& seed = *inputs.seeds[0].source(0).document;
  std::erase_if(inputs.layers, [&](const LayerSpec& layer) { return seed.labels(layer.name) == nullptr; });
  for (LayerSpec& layer : inputs.layers) {
    layer.optional =
        !is_known_layer(layer.name) && seed.labels(layer.name)->names.find(no_value) != StringTable::absent;
  }
  if (inputs.layers.size() > 1) settle_labels(inputs.layers, inputs.seeds[0]);
  Settings settings = settings_for(resources, inputs, extent == Training::full);
  if (extent == Training::full) {
    inputs.pools = {resources.texts.pool};
    inputs.splitting_seed = confirmed_splitting(labels, answers);
  } else {
    for (const char* layer : {sentences_layer, words_layer})
      settings.layer_taggers.push_back({layer, std::nullopt});
  }
  return std::make_shared<const Model>(Learner(resources.runtime.silent(), *resources.registry, {settings},
                                               std::move(inputs), {{.ready = vectors}})
                                           .finish()
                                           .model);
}

}  // namespace cotag::labelling

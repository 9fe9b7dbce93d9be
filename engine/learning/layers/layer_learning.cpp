#include "engine/learning/layers/layer_learning.hpp"

#include <array>
#include <deque>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/layers/annotator.hpp"
#include "engine/core/layers/tags/agreement.hpp"
#include "engine/learning/layers/plan.hpp"
#include "engine/learning/settings/recipe.hpp"

namespace cotag {
namespace {

// Sentences with the tags of the run's own layer, where those are its values, in the user's spelling.
Document with_own_labels(const Corpus& corpus, const LayerSpec& own) {
  Document document = document_of(corpus);
  Annotation tags(own.name);
  for (size_t word = 0; is_tagged_as_is(own.kind) && word < document.tags.ids.size(); ++word)
    tags.set(word, document.tags[word].substr(0, document.tags[word].find('\t')));
  document.tags = tags;
  if (is_tagged_as_is(own.kind)) document.column(own.name) = tags;
  return document;
}

Corpus examples_of(const LayerSpec& layer, const Corpus& text, const LayerInput& input,
                   const Annotation& values, bool with_fields) {
  const Annotation tags = encode(layer, input, values);
  Corpus examples;
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    if (text.opens_document(sentence)) examples.begin_document();
    for (uint32_t word = text.view().start(sentence); word < text.view().start(sentence + 1); ++word)
      examples.add_word(with_fields ? input.unit(word) : text.written(word), tags[word]);
    examples.end_sentence(0, text.view().weight(sentence));
  }
  return examples;
}

// A value that makes a tag by itself is that tag. Features need a word class and may be of another tagset, so
// they are a field.
Corpus lexicon_of(const LayerSpec& layer, const Corpus& forms, bool with_fields) {
  const Document document = document_of(forms);
  if (layer.kind == kinds::morphemes) {
    const Annotation marks = encode(layer, {document}, Annotation());
    return forms.retagged([&](uint32_t word) { return marks[word]; });
  }
  const Annotation values = labels_of(document, {layer.name, layer.kind});
  const bool as_field = layer.kind == kinds::bundles;
  const Annotation tags = as_field ? Annotation() : encode(layer, {document}, values);
  Corpus lexicon;
  for (uint32_t word = 0; word < forms.token_count(); ++word) {
    std::string unit(forms.written(word));
    if (as_field ? !with_fields || values[word].empty() : tags[word].empty()) continue;
    if (as_field) sdk::append_field(unit, "listed", values[word]);
    lexicon.add_word(unit, tags[word]);
    lexicon.end_sentence();
  }
  return lexicon;
}

void check_layer_taggers(const Settings& settings, const std::vector<LayerSpec>& plan) {
  std::vector<std::string> names{sentences_layer, words_layer, expansions_layer};
  for (const KnownLayer& layer : known_layers) names.emplace_back(layer.name);
  for (const LayerSpec& layer : plan) names.push_back(layer.title());
  for (const auto& [layer, spec] : settings.layer_taggers) {
    const auto found = std::find(names.begin(), names.end(), layer);
    if (found == names.end())
      fail(Fault::usage, "--layer-tagger names '{}', which is no layer. Write it as LAYER=SPEC. {}", layer,
           suggest_name(layer, names));
    if (!spec && found - names.begin() > 2)
      fail(Fault::usage, "--layer-tagger {}=none is not possible. Leave the layer out of --layers.", layer);
  }
}

}  // namespace

LayerLearner::LayerLearner(const Runtime& runtime, Registry& registry, const Settings& settings, Inputs& inputs,
                           bool learns_words)
    : grower_(registry, settings),
      plan_(inputs.layers),
      listed_forms_(inputs.listed_forms),
      habits_(inputs.token_habits),
      has_raw_pool_(!raw_sources(inputs.pools).empty()),
      splits_by_seed_(!inputs.splitting_seed) {
  check_layer_taggers(settings, plan_);
  // The papers' taggers are trained for comparisons on text that is split, and must not wait for this.
  const bool is_wanted = settings.self_tuning || settings.wants_vectors() || has_raw_pool_ ||
                         settings.tagger_of(words_layer) != nullptr ||
                         settings.tagger_of(sentences_layer) != nullptr || plan_.size() > 1;
  if (learns_words && is_wanted) {
    words_.emplace(runtime, grower_, inputs);
    if (Habits::is_current(habits_) && !settings.leaves_out(sentences_layer))
      sentences_ = words_->learn_sentences(runtime, inputs);
    settings.leaves_out(words_layer) ? words_.reset() : void(splitting_ = words_->learn(runtime));
    if (sentences_.layer) splitting_.insert(splitting_.begin(), *sentences_.layer);
  }
  for (Corpus& pool : inputs.pools) {
    if (!splitting_.empty() && !raw_sources({&pool, 1}).empty()) pool = split_anew(runtime, splitting_, pool);
  }
  inputs.target = split_anew(runtime, splitting_, inputs.target);
  if (is_tagged_as_is(plan_[0].kind)) {
    plan_[0].kind = Tagset(inputs.tag_names()).are_spans() ? kinds::spans : kinds::tags;
    return;
  }
  inputs.lexicon =
      lexicon_of(plan_[0], listed_forms_, settings.taggers[0].plugin().has(COTAG_EXTENSION_FIELDS));
  if (const auto further = kind_of(plan_[0]).further_tags) inputs.further_tags = further(inputs.seeds[0]);
}

Layer LayerLearner::first_training(const Runtime& runtime, const Material& material,
                                   const Derived& derived) const {
  const auto setup = std::make_shared<const Setup>(grower_.run().taggers[0], material.tagset, derived.vectors);
  return {plan_[0],
          {{"", Tagger::train(
                    runtime, setup,
                    {&material.seed, &material.pool, &material.lexicon, nullptr, grower_.run().random_seed})}}};
}

void LayerLearner::add_later_layers(const Runtime& runtime, const Material& material, const Derived& derived,
                                    Layers& layers, bool with_rounds, const Corpus* taught) const {
  if (plan_.size() == 1) return;
  Document seed = with_own_labels(material.seed, plan_[0]);
  // Each layer learns beside the seed's own earlier layers, with their gaps filled by what has been learned.
  const auto complete = [&](const std::string& name) {
    Annotation values = seed.column(name);
    values.ids.resize(seed.words.size());
    if (std::count(values.ids.begin(), values.ids.end(), 0) > 0) {
      if (layers[0].taggers.empty()) layers[0] = first_training(runtime, material, derived);
      Model so_far{.layers = layers};
      for (Layer& layer : so_far.layers) layer.written = true;
      Document filled = seed;
      Annotator(runtime, so_far, {.keep_tags = true}).annotate_words(filled);
      for (size_t word = 0; word < values.ids.size(); ++word) {
        if (values[word].empty()) values.set(word, (*find_layer(filled.guesses, name))[word]);
      }
    }
    seed.guesses.push_back(std::move(values));
  };
  for (LayerSpec spec : std::span(plan_).subspan(1)) {
    if (Annotation& own = seed.column(spec.name); spec.kind == kinds::bundles && !own.is_filled())
      own.ids.assign(seed.words.size(), own.names.intern(no_value));
    const Annotation values = seed.column(spec.name);
    if (const Layer later{spec}; later.is_dependent()) {
      if (find_layer(layers, spec.reads[0]) != nullptr) layers.push_back(later);
      continue;
    }
    if (values.ids.empty() && spec.kind != kinds::morphemes) continue;
    std::erase_if(spec.reads, [&](const std::string& name) { return find_layer(layers, name) == nullptr; });
    for (const std::string& name : spec.reads) {
      if (find_layer(seed.guesses, name) == nullptr) complete(name);
    }
    std::deque<Annotation> blanks;
    const LayerInput input = input_of(spec, seed, blanks);
    const std::string recipe = recipe_of(spec.kind, values.distinct());
    const bool takes_fields = grower_.reads_fields(spec.name, recipe);
    const bool with_fields = takes_fields && !spec.reads.empty();
    Inputs inputs{.seeds = {examples_of(spec, material.seed, input, values, with_fields)},
                  .lexicon = lexicon_of(spec, listed_forms_, takes_fields),
                  .token_habits = habits_};
    if (inputs.seeds[0].tagged_count() == 0) continue;
    if (spec.kind == kinds::morphemes) {
      inputs.seeds[0].set_sources(0, seed.size(), std::make_shared<const Document>(seed));
      inputs.pools = {material.pool};
      layers.push_back(grower_.grow(runtime, spec, recipe, inputs, nullptr, false));
      continue;
    }
    if (const auto further = kind_of(spec).further_tags) inputs.further_tags = further(inputs.seeds[0]);
    std::optional<Layer> layer;
    // A teacher that knows a word by its sense has nothing to say on how to respell it.
    if (taught != nullptr && spec.kind != kinds::rewrites) {
      Document text = with_own_labels(*taught, plan_[0]);
      text.guesses = {text.tags};
      inputs.pools = {examples_of(spec, *taught, input_of(spec, text, blanks), Annotation(), with_fields)};
      layer = grower_.teach(runtime, spec, recipe, inputs, derived);
      inputs.pools.clear();
    }
    if (with_rounds && !takes_fields && is_tagged_as_is(spec.kind)) inputs.pools = {material.pool};
    if (!layer) layer = grower_.grow(runtime, spec, recipe, inputs, derived.vectors, !inputs.pools.empty());
    if (spec.kind == kinds::tags && !spec.reads.empty() &&
        layer->tagger().plugin().has(COTAG_EXTENSION_MARGINALS))
      layer->data = agreeing_pairs(seed.tags, values);
    layers.push_back(std::move(*layer));
  }
}

void LayerLearner::learn(const Runtime& runtime, const Material& material, const Derived& derived,
                         Model& model) const {
  model.splitting = splitting_;
  model.layers = {{plan_[0]}};
  runtime.parallel_for(2, [&](size_t job, uint32_t /*worker*/) {
    if (job == 0) add_later_layers(runtime.silent(), material, derived, model.layers, grower_.run().bootstraps);
    if (job == 1 && words_) words_->refine(runtime, model.splitting, derived.vectors);
  });
}

void LayerLearner::teach(const Runtime& runtime, const Material& material, const Derived& derived,
                         const Corpus& taught, Model& model) const {
  if (taught.empty()) return;
  Layers layers{model.layers[0]};
  add_later_layers(runtime, material, derived, layers, true, &taught);
  model.layers = std::move(layers);
}

LayerSummary LayerLearner::summarize(const Runtime& runtime, const Material& material, const Derived& derived,
                                     const Model& model, bool estimates) const {
  LayerSummary summary{.pool_is_raw = has_raw_pool_,
                       .layers = model.written_layers(),
                       .words_learned = splitting_.size() > (sentences_.layer ? 1 : 0)};
  if (sentences_.by_rules.gold > 0) summary.sentences_by_rules = sentences_.by_rules.f1();
  if (sentences_.layer) summary.sentences_by_layer = sentences_.by_layer.f1();
  summary.has_own_estimate = model.writes_tags();
  if (!words_ || words_->folds().empty()) return summary;
  summary.rules = words_->score_of_rules();
  const std::vector<WordLearner::Fold>& folds = words_->folds();
  summary.splitting = words_->held_out_words();
  if (!estimates || !splits_by_seed_ || (!has_raw_pool_ && plan_.size() == 1 && summary.has_own_estimate))
    return summary;

  std::vector<std::array<TextScore, 2>> scores(folds.size());
  runtime.parallel_for(folds.size(), [&](size_t index, uint32_t /*worker*/) {
    const Runtime quiet = runtime.silent();
    Material part = material;
    part.seed = material.seed.subset(folds[index].rest);
    if (part.seed.tagged_count() == 0) return;
    Model rest{.layers = {first_training(quiet, part, derived)}};
    add_later_layers(quiet, part, derived, rest.layers, false);
    if (rest.layers.size() != model.layers.size()) return;
    Annotator annotator(quiet, rest);
    Document gold = with_own_labels(material.seed.subset(folds[index].held_out), plan_[0]);
    std::vector<Annotation> right;
    for (const LayerSpec& layer : summary.layers) right.push_back(gold.column(layer.name));
    for (const size_t side : {0, 1}) {
      Document text = side == 0 ? gold : folds[index].split;
      annotator.annotate_words(text);
      scores[index].at(side) = score_text({gold, right, "the seed"}, {text, text.guesses, "its text"});
    }
  });
  for (const auto& each : scores) {
    summary.on_words += each[0];
    summary.from_text += each[1];
  }
  return summary;
}

}  // namespace cotag

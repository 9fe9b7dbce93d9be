#include "engine/commands/learning_inputs.hpp"

#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/corpus/foreign_tags.hpp"
#include "engine/core/corpus/untyped_name.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/check/check.hpp"
#include "engine/formats/lexicon/dictionary.hpp"
#include "engine/formats/lexicon/paradigms.hpp"
#include "engine/formats/terms/layer_names.hpp"
#include "engine/formats/terms/tag_names.hpp"
#include "engine/learning/layers/plan.hpp"
#include "engine/learning/layers/word_learning.hpp"
#include "engine/learning/seeds/answers.hpp"

namespace cotag {
namespace {

Corpus noted(const Request& request, const char* role, Corpus corpus) {
  request.runtime.note(fmt::format("{} {}: {}, {}", role, corpus.name(), counted(corpus.size(), "sentence"),
                                   counted(corpus.token_count(), "token")));
  return corpus;
}

Corpus read_seed(const Request& request, const std::string& value, const ReadOptions& how, Inputs& inputs,
                 std::string& format) {
  const auto [path, weight] = split_weight(value);
  if (weight && (*weight < 1e-6 || *weight > 1e6)) {
    fail(Fault::usage, "the weight of {} is {}. Give one from 0.000001 to 1000000.", path, *weight);
  }
  Corpus seed = noted(request, "seed", request.corpus(path, how, &format));
  seed.scale_weights(static_cast<float>(weight.value_or(1)));
  const std::span weights(seed.view().raw().weights, seed.size());
  if (weight || std::any_of(weights.begin(), weights.end(), [](float each) { return each != 1; })) {
    inputs.seed_weights_given = true;
  }
  return seed;
}

// A dictionary often spells its tags otherwise, and they would then compete with the seed's.
void warn_of_foreign_tags(const Request& request, const Corpus& lexicon,
                          const std::vector<std::string>& known) {
  const Tagset tagset(known);
  if (known.empty() || tagset.are_spans()) return;
  const ForeignTags foreign = foreign_tags(lexicon, tagset);
  if (foreign.words * 2 <= lexicon.tagged_count()) return;
  request.runtime.warn(
      fmt::format("{} of {} have a tag that the seed never uses, such as {}. Spell the tags as "
                  "the seed does, or they are learned as further tags.",
                  counted(foreign.words, "word"), lexicon.name(), shown(foreign.first)));
}

Corpus read_list(const Request& request, const std::string& path, const std::vector<std::string>& known_tags) {
  if (request.is_attached(path)) return request.corpus(path, request.read_options(Expect::labelled));
  ReadOptions plain;
  plain.encoding = request.options.text("encoding");
  const Tagset known(known_tags);
  // A first sheet may have met no name at all.
  const bool undecided = known.size() == 0 || (known.size() == 1 && known.name(0) == "O");
  if (undecided && is_stream(path))
    fail(Fault::usage, "without a seed or a model, --lexicon is read twice. Give a file, not a pipe.");
  const bool spans = undecided ? lists_names(request.runtime, path, plain) : known.are_spans();
  return read_lexicon(request.runtime, path, plain, spans,
                      known.view().span_type_count() == 1 ? known.span_type_name(0) : untyped_name);
}

void add_entries(const Corpus& entries, Corpus& lexicon) {
  lexicon.empty() ? void(lexicon = entries.detached()) : lexicon.append(entries);
}

void read_lexicons(const Request& request, Inputs& inputs) {
  const std::vector<std::string> known = inputs.tag_names();
  const bool learns_forms = inputs.layers.size() > 1 || !is_tagged_as_is(inputs.layers[0].kind);
  for (const std::string& path : request.options.all("lexicon")) {
    if (find_layer(inputs.layers, morpheme_layers[morpheme_line]) != nullptr && !request.is_attached(path)) {
      const Corpus entries = read_dictionary(request.runtime, path, request.options.text("encoding"),
                                             inputs.layers[0].kind == kinds::morphemes);
      add_entries(entries, inputs.listed_forms);
      if (!entries.empty()) continue;
    }
    Paradigms paradigms;
    if (!inputs.seeds.empty() && !request.is_attached(path))
      paradigms = read_paradigms(request.runtime, path, request.options.text("encoding"), known);
    if (paradigms.forms.empty() || paradigms.lists_tags) {
      const Corpus entries = read_list(request, path, known.empty() ? inputs.tag_names() : known);
      warn_of_foreign_tags(request, entries, known);
      add_entries(entries, inputs.lexicon);
    } else if (!learns_forms) {
      request.runtime.warn(
          fmt::format("{} lists forms with their lemmas, and no lemmas or features are learned. "
                      "Add --layers all for those.",
                      path));
    }
    add_entries(paradigms.forms, inputs.listed_forms);
  }
}

// A column that the user has picked is a layer of its name, unless it has universal parts of speech.
void name_picked_column(const Inputs& inputs, LayerSpec& layer) {
  const Document* source = inputs.seeds.empty() ? nullptr : inputs.seeds[0].source(0).document.get();
  if (source == nullptr || !layer.name.empty()) return;
  const std::vector<std::string> tags = inputs.seeds[0].used_tags();
  if (2 * std::count_if(tags.begin(), tags.end(), is_universal_tag) <= std::ssize(tags))
    layer.name = source->tag_heading;
}

}  // namespace

Corpus read_lexicon_option(const Request& request, const std::vector<std::string>& known_tags) {
  Corpus lexicon;
  for (const std::string& path : request.options.all("lexicon"))
    add_entries(read_list(request, path, known_tags.empty() ? lexicon.used_tags() : known_tags), lexicon);
  return lexicon;
}

Inputs read_labelled_inputs(const Request& request, std::string* column) {
  const Options& options = request.options;
  ReadOptions how = request.read_options(Expect::labelled);
  if (how.format == "text") how.format.clear();
  LayerChoice layers = LayerChoice::parse(options.text("layers"));
  if (is_own_column(how.column)) {
    if (layers.empty()) layers = LayerChoice::parse(canonical_column(how.column));
    how.column.clear();
  }
  how.layers = layers.names();
  // A seed may have some of the layers only.
  if (!layers.empty()) how.expect = Expect::anything;
  Inputs inputs;
  std::string format;
  for (const std::string& value : options.all("seed"))
    inputs.seeds.push_back(read_seed(request, value, how, inputs, format));
  for (const std::string& value : options.all("tagger-seed")) {
    const size_t equals = value.find('=');
    if (equals == std::string::npos)
      fail(Fault::usage, "cannot read --tagger-seed {}. Write it as NAME=FILE.", value);
    inputs.tagger_seeds[value.substr(0, equals)].append(
        read_seed(request, value.substr(equals + 1), how, inputs, format));
    inputs.tagger_seeds[value.substr(0, equals)].set_name(value.substr(equals + 1));
  }
  for (const std::string& value : options.all("noisy"))
    inputs.noisy.push_back(noted(request, "noisy", request.corpus(value, how, &format)));
  if (options.given("dev")) inputs.dev = noted(request, "dev", request.corpus(options.text("dev"), how));
  // CoNLL-U's columns may be given by number.
  const std::string picked = format == "conllu" && how.column == "5" ? "xpos" : ascii_lower(how.column);
  if (column != nullptr && is_further_tag_layer(picked)) *column = picked;
  for (Corpus& seed : layers.empty() ? std::span<Corpus>() : inputs.seeds)
    fill_no_features(request.runtime, seed);
  inputs.layers = plan_layers(request.runtime, layers, inputs.seeds);
  if (!picked.empty() && inputs.layers.size() == 1) name_picked_column(inputs, inputs.layers[0]);
  if (!layers.empty()) {
    for (Corpus& seed : inputs.seeds) settle_labels(inputs.layers, seed);
    settle_labels(inputs.layers, inputs.dev);
  }
  fill_outside(request.runtime, inputs.seeds);
  if (inputs.tag_names().empty() && !(options.given("lexicon") && options.given("pool"))) {
    fail(Fault::usage,
         "there is nothing to learn from. Give labelled sentences as a seed, or a --lexicon with a --pool.");
  }
  fill_outside(request.runtime, {&inputs.dev, 1});
  read_lexicons(request, inputs);
  inputs.learn_habits(options.text("letters"));
  return inputs;
}

PoolFiles pool_files(const Request& request, const std::string& token_habits) {
  PoolFiles files{request.options.all("pool"), request.pool_options(token_habits)};
  std::erase_if(files.paths, [&](const std::string& value) { return request.is_attached(value); });
  return files;
}

void read_unlabelled_inputs(const Request& request, Inputs& inputs, uint64_t sample_words, bool with_counts,
                            VectorSources& sources) {
  const PoolFiles files = pool_files(request, inputs.token_habits);
  auto [samples, whole] = read_pools(request.runtime, files, sample_words, with_counts);
  if (whole) {
    inputs.pool_checksum = whole->checksum;
    request.runtime.note(
        fmt::format("the pool has {}. {}he rounds draw from a sample:", counted(whole->words, "token"),
                    with_counts ? "Word vectors come from all of it, and t" : "T"));
  }
  auto sample = samples.begin();
  for (const std::string& value : request.options.all("pool")) {
    const bool attached = request.is_attached(value);
    Corpus pool = attached ? request.corpus(value, files.reading) : std::move(*sample++);
    if (attached && whole) sources.uncounted.push_back(pool);
    if (pool.empty()) {
      if (!attached) request.runtime.note(fmt::format("pool {}: none of it is in the sample", value));
      continue;
    }
    inputs.pools.push_back(noted(request, "pool", std::move(pool)));
  }
  if (request.options.given("target"))
    inputs.target = noted(request, "target", request.corpus(request.options.text("target"), files.reading));
  if (!whole || !with_counts) return sources.uncounted.clear();
  sources.counts = [runtime = request.runtime, pool = std::shared_ptr(std::move(whole))](
                       const Layers& splitting) { return settle_counts(runtime, *pool, splitting); };
}

Layers learn_splitting(const Request& request, const Corpus& seed, const std::string& token_habits) {
  const Settings settings{.random_seed = 1, .letters = request.options.text("letters")};
  Inputs inputs{.seeds = {seed}};
  inputs.token_habits = token_habits;
  WordLearner learner(request.runtime, {request.registry, settings}, inputs);
  Layers layers = learner.learn(request.runtime);
  if (auto sentences = learner.learn_sentences(request.runtime, inputs).layer)
    layers.insert(layers.begin(), std::move(*sentences));
  return layers;
}

void warn_of_flaws(const Request& request, const Inputs& inputs) {
  std::vector<CheckedCorpus> corpora;
  for (const Corpus& seed : inputs.seeds) corpora.push_back({&seed, Role::seed});
  for (const auto& [name, seed] : inputs.tagger_seeds) corpora.push_back({&seed, Role::seed});
  for (const Corpus& pool : inputs.pools) corpora.push_back({&pool, Role::pool});
  if (!inputs.dev.empty()) corpora.push_back({&inputs.dev, Role::dev});
  warn_of_corpora(request.runtime, corpora, request.read_options(Expect::labelled));
}

}  // namespace cotag

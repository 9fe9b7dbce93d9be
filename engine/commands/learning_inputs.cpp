#include "engine/commands/learning_inputs.hpp"

#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/base/strings.hpp"
#include "engine/formats/check.hpp"

namespace cotag {
namespace {

Corpus read_noted(const Request& request, const char* role, const std::string& value, const ReadOptions& how) {
  Corpus corpus = request.corpus(value, how);
  request.runtime.note(fmt::format("{} {}: {}, {}", role, corpus.name(), counted(corpus.size(), "sentence"),
                                   counted(corpus.token_count(), "token")));
  return corpus;
}

Corpus read_seed(const Request& request, const std::string& value, const ReadOptions& how, Inputs& inputs) {
  const auto [path, weight] = split_weight(value);
  if (weight && (*weight < 1e-6 || *weight > 1e6)) {
    fail(Fault::usage, "the weight of {} is {}. Give one from 0.000001 to 1000000.", path, *weight);
  }
  Corpus seed = read_noted(request, "seed", path, how);
  seed.scale_weights(static_cast<float>(weight.value_or(1)));
  const std::span weights(seed.view().raw().weights, seed.size());
  if (weight || std::any_of(weights.begin(), weights.end(), [](float each) { return each != 1; })) {
    inputs.seed_weights_given = true;
  }
  return seed;
}

}  // namespace

Inputs read_labelled_inputs(const Request& request) {
  const Options& options = request.options;
  ReadOptions how = request.read_options(Expect::labelled);
  if (how.format == "text") how.format.clear();
  Inputs inputs;
  for (const std::string& value : options.all("seed"))
    inputs.seeds.push_back(read_seed(request, value, how, inputs));
  for (const std::string& value : options.all("tagger-seed")) {
    const size_t equals = value.find('=');
    if (equals == std::string::npos)
      fail(Fault::usage, "cannot read --tagger-seed {}. Write it as NAME=FILE.", value);
    inputs.tagger_seeds[value.substr(0, equals)].append(
        read_seed(request, value.substr(equals + 1), how, inputs));
    inputs.tagger_seeds[value.substr(0, equals)].set_name(value.substr(equals + 1));
  }
  for (const std::string& value : options.all("noisy"))
    inputs.noisy.push_back(read_noted(request, "noisy", value, how));
  if (inputs.tag_names().empty())
    fail(Fault::usage, "there is nothing to learn from. Give labelled sentences as a seed.");
  if (options.given("dev")) inputs.dev = read_noted(request, "dev", options.text("dev"), how);
  if (const std::string lexicon = options.text("lexicon"); request.is_attached(lexicon)) {
    inputs.lexicon = request.corpus(lexicon, how);
  } else if (!lexicon.empty()) {
    ReadOptions plain;
    plain.encoding = how.encoding;
    inputs.lexicon = read_lexicon(request.runtime, lexicon, plain, Tagset(inputs.tag_names()).are_spans());
  }

  Corpus examples;
  for (const Corpus& each : inputs.seeds.empty() ? inputs.noisy : inputs.seeds) {
    // An even sample of a large seed shows its habits just as well.
    const uint32_t step = 1 + each.token_count() / 40'000;
    for (uint32_t sentence = 0; sentence < each.size(); sentence += step) examples.append(each, sentence);
  }
  inputs.token_habits = learn_token_habits(examples);
  return inputs;
}

void read_unlabelled_inputs(const Request& request, Inputs& inputs) {
  const ReadOptions how = request.pool_options(inputs.token_habits);
  for (const std::string& value : request.options.all("pool")) {
    inputs.pools.push_back(read_noted(request, "pool", value, how));
  }
  if (request.options.given("target"))
    inputs.target = read_noted(request, "target", request.options.text("target"), how);
}

void warn_of_flaws(const Request& request, const Inputs& inputs) {
  std::vector<CheckedCorpus> corpora;
  for (const Corpus& seed : inputs.seeds) corpora.push_back({&seed, Role::seed});
  for (const auto& [name, seed] : inputs.tagger_seeds) corpora.push_back({&seed, Role::seed});
  for (const Corpus& pool : inputs.pools) corpora.push_back({&pool, Role::pool});
  if (!inputs.dev.empty()) corpora.push_back({&inputs.dev, Role::dev});
  warn_of_findings(request.runtime,
                   check_corpora(request.runtime, corpora, request.read_options(Expect::labelled)));
}

}  // namespace cotag

#include "engine/commands/learning_options.hpp"

#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/base/strings.hpp"

namespace cotag {

OptionSpec common::seed() {
  return {.name = "seed",
          .type = OptionType::input,
          .placeholder = "FILE",
          .help = "labelled sentences; FILE:3 counts each three times",
          .repeats = true};
}

common::Table common::learning() {
  using enum OptionType;
  return {
      {.name = "output", .type = output, .placeholder = "MODEL", .help = "the model to write", .letter = 'o'},
      {.name = "tagger",
       .placeholder = "SPEC",
       .help = "a tagger, as name or name:key=value,key=value; key=1,2,4 tries each on --dev",
       .repeats = true},
      {.name = "noisy",
       .type = input,
       .placeholder = "FILE",
       .help = "sentences with unreliable tags, as from project",
       .repeats = true},
      {"noisy-weight", number, "F", "the weight of a noisy sentence", "1", 1e-6, 1e6},
      {"dev", input, "FILE", "labelled sentences to measure on and choose by"},
      {"lexicon", input, "FILE", "words with their possible tags, or names with their types"},
      {"vectors", input, "FILE", "word vectors in the text format of word2vec or fastText"},
      {"counts", input, "FILE",
       "context counts, as Python's cotag.Counts or the C API saves them, to draw the word vectors from in "
       "place of the pool"},
      {"dimensions", integer, "N", "the size of the word vectors drawn from the pool; 0 draws none", "64", 0,
       512},
      {"punctuation-tags", flag, "", "give each punctuation mark a tag of its own while training"},
      {"no-self-tuning", flag, "", "do not cross-validate on the seed to weigh the seeds and try the pool"},
      {"folds", integer, "K", "print the score of K-fold cross-validation on the smallest seed file", "", 2,
       1000},
      random_seed()};
}

void check_grid(const Options& options, const std::vector<Settings>& grid, const Inputs& inputs) {
  if (grid.size() > 1 && inputs.dev.empty()) {
    fail(Fault::usage, "lists of values give {} combinations, and --dev FILE is needed to choose among them.",
         grid.size());
  }
  if (grid.size() > 1 && options.given("folds")) fail(Fault::usage, "--folds takes one value for each option.");
  if (options.flag("resume") && !options.given("run-dir"))
    fail(Fault::usage, "--resume needs the --run-dir of the run.");
  const std::vector<std::string> names = grid[0].tagger_names();
  for (const auto& [name, seed] : inputs.tagger_seeds) {
    if (options.given("folds"))
      fail(Fault::usage, "--folds holds out parts of --seed. Leave out --tagger-seed.");
    if (std::find(names.begin(), names.end(), name) != names.end()) continue;
    fail(Fault::usage, "--tagger-seed names '{}', which is no tagger of this run. {}", name,
         suggest_name(name, names));
  }
  for (const std::string& name : names) {
    if (!inputs.seeds.empty() || !inputs.noisy.empty() || inputs.tagger_seeds.contains(name)) continue;
    fail(Fault::usage, "the tagger '{}' has no seed. Give --seed, or a --tagger-seed for it.", name);
  }
}

void warn_of_idle_options(const Request& request, const Settings& settings) {
  if (!settings.wants_vectors()) {
    for (const char* key : {"vectors", "counts", "dimensions"})
      request.warn_of_idle(key, "when no tagger or selector uses word vectors");
    if ((settings.selector_needs() & COTAG_NEEDS_TARGET) == 0)
      request.warn_of_idle("target", "without word vectors or a selector that reads it");
  }
  if (settings.method != Method::co && settings.method != Method::tri)
    request.warn_of_idle("agreement-size", "without co-training or tri-training");
  if (!request.options.given("dev")) request.warn_of_idle("no-gate", "without --dev");
  if (!request.options.given("noisy")) request.warn_of_idle("noisy-weight", "without --noisy");
}

}  // namespace cotag

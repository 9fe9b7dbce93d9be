#include "engine/commands/learning_options.hpp"

#include "engine/core/base/error.hpp"
#include "engine/formats/stream/sample.hpp"

namespace cotag {

OptionSpec common::seed() {
  return {.name = "seed",
          .type = OptionType::input,
          .placeholder = "FILE",
          .help = "labelled sentences; FILE:3 counts each three times",
          .repeats = true};
}

OptionSpec common::lexicon(const char* help) {
  return {.name = "lexicon", .type = OptionType::input, .placeholder = "FILE", .help = help, .repeats = true};
}

OptionSpec common::pool_sample() {
  return {"pool-sample",
          OptionType::integer,
          "WORDS",
          "how much of the pool to hold in memory, to the nearest 64,000 words or so; 0 is all",
          std::to_string(usual_sample_words),
          0,
          2e9};
}

common::Table common::learning() {
  using enum OptionType;
  return {
      {.name = "output", .type = output, .placeholder = "MODEL", .help = "the model to write", .letter = 'o'},
      setting_option("layers"),
      setting_option("letters"),
      setting_option("tagger"),
      setting_option("layer-tagger"),
      {.name = "noisy",
       .type = input,
       .placeholder = "FILE",
       .help = "sentences with unreliable tags, as from project",
       .repeats = true},
      setting_option("noisy-weight"),
      setting_option("match-weight"),
      {"dev", input, "FILE", "labelled sentences to measure on and choose by"},
      lexicon("words with their possible tags, names, or forms with their lemmas and features; with --pool it "
              "can stand in for a seed"),
      {"vectors", input, "FILE", "word vectors from word2vec, as text or binary, or from fastText as text"},
      {"counts", input, "FILE",
       "context counts, as Python's cotag.Counts or the C API saves them, to draw the word vectors from in "
       "place of the pool"},
      pool_sample(),
      setting_option("dimensions"),
      setting_option("punctuation-tags"),
      setting_option("self-tuning"),
      setting_option("no-self-tuning"),
      {"folds", integer, "K", "print the score of K-fold cross-validation on the smallest seed file", "", 2,
       1000},
      random_seed()};
}

void check_learning_options(const Options& options, size_t trials) {
  if (options.given("folds") && trials > 1) fail(Fault::usage, "--folds takes one value for each option.");
  if (options.given("folds") && options.given("tagger-seed"))
    fail(Fault::usage, "--folds holds out parts of --seed. Leave out --tagger-seed.");
  if (options.flag("resume") && !options.given("run-dir"))
    fail(Fault::usage, "--resume needs the --run-dir of the run.");
  if (options.flag("self-tuning") && options.flag("no-self-tuning"))
    fail(Fault::usage, "--self-tuning and --no-self-tuning contradict each other. Give one of them.");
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
  for (const char* key : {"ask-budget", "keep-teachers"}) {
    if (settings.teachers.empty()) request.warn_of_idle(key, "without --encoder or --teacher");
  }
  if (!request.options.given("dev")) request.warn_of_idle("no-gate", "without --dev");
  if (!request.options.given("lexicon") || !request.options.given("pool"))
    request.warn_of_idle("match-weight", "without --lexicon and --pool");
  if (!request.options.given("noisy")) request.warn_of_idle("noisy-weight", "without --noisy");
}

}  // namespace cotag

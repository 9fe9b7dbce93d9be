#include "engine/commands/suggest.hpp"

#include <algorithm>

#include "engine/commands/command.hpp"
#include "engine/commands/learning_inputs.hpp"
#include "engine/commands/learning_options.hpp"
#include "engine/commands/seeds.hpp"
#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/layers/annotator.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/stream/sample.hpp"
#include "engine/learning/layers/written.hpp"
#include "engine/tools/labelling/suggestion.hpp"

namespace cotag {
namespace {

// With any tags that it has.
Corpus read_pool(const Request& request, const std::string& value, ReadOptions how) {
  if (request.is_attached(value)) return request.corpus(value, how);
  how.patient = true;
  show_progress(request.runtime, {value}, how);
  return read_sample(request.runtime, *open_reader(request.runtime, value, how), value, {.keep_source = true},
                     request.options.integer("pool-sample"));
}

// The tags in a pool are work that is done. A pool with a tag on every word can only be meant as text.
Corpus read_all_pools(const Request& request, const ReadOptions& how, Corpus& labelled) {
  Corpus pool;
  for (const std::string& value : request.options.all("pool")) {
    Corpus part = read_pool(request, value, how);
    if (part.tagged_count() == part.token_count()) {
      request.runtime.note(fmt::format("every word of {} has a tag, so it is taken as unlabelled text", value));
    } else if (part.tagged_count() > 0) {
      labelled.append(part);
    }
    part.clear_tags();
    pool.append(part, &request.runtime);
  }
  return pool;
}

std::unique_ptr<Writer> sheet_writer(const Request& request, const ReadOptions& how) {
  WriteOptions format = request.write_options("conllu");
  // A number is that of a column of the seed.
  format.column = has_only(how.column, is_digit) ? "" : how.column;
  format.gathers = true;
  format.sheet = true;
  return make_writer(format);
}

bool holds_answers(const Runtime& runtime, const std::string& path) try {
  const Corpus sheet = read_corpus(runtime.silent(), path, {.expect = Expect::anything});
  for (uint32_t token = 0; token < sheet.token_count(); ++token) {
    if (sheet.asked(token) != Asked::no && !sheet.tag_name(token).empty()) return true;
  }
  return false;
} catch (const Error& error) {
  if (error.fault() == Fault::cancelled) throw;
  return false;
}

// A command that is run again must not cost the labels. It is not refused, since a script may reuse one name.
void keep_filled_sheet(const Runtime& runtime, const std::string& path) {
  if (is_stream(path) || !os::identity_of(path) || !holds_answers(runtime, path)) return;
  std::string copy = path + ".filled";
  for (int number = 2; os::identity_of(copy); ++number) copy = fmt::format("{}.filled{}", path, number);
  write_file(runtime, copy, read_file(runtime, path));
  runtime.warn(fmt::format("{} was a sheet with labels in it. It is kept as {}.", path, copy));
}

Result run_suggest(const Request& request) {
  const Options& options = request.options;
  const auto model = options.given("model") ? request.model(options.text("model")) : nullptr;
  if (!model && options.given("use")) fail(Fault::usage, "--use names a tagger of a model. Give one with -m.");
  const Tagger* tagger = model ? &model->tagger(options.text("use")) : nullptr;
  Query query = query_of(options);
  query.tagger = tagger;
  std::vector<Selector> chain = selectors_for(request.runtime, request.registry, options.all("select"), tagger,
                                              model ? model->vectors : nullptr);
  // A sheet that is still blank is a seed too.
  const ReadOptions how =
      model ? request.read_options(Expect::anything, *model) : request.read_options(Expect::anything);
  const auto writer = sheet_writer(request, how);

  Corpus labelled = read_all_seeds(request, how);
  if (model) request.warn_of_idle("letters", "with -m, whose model has its own way to split");
  const std::string habits =
      model ? model->token_habits : Habits::learn(labelled.view(), options.text("letters")).store();
  const Corpus seeds = model ? Corpus() : labelled;
  Corpus pool = read_all_pools(request, request.pool_options(habits), labelled);
  std::vector<float> word_confidences;
  if (model) pool = split_anew(request.runtime, model->splitting, pool, &word_confidences);
  if (!seeds.empty() && !raw_sources({&pool, 1}).empty())
    pool = split_anew(request.runtime, learn_splitting(request, seeds, habits), pool);
  const Corpus lexicon =
      read_lexicon_option(request, tagger != nullptr ? tagger->tagset().names() : labelled.used_tags());
  query.known_words = model && !options.given("seed") ? &model->known_words : nullptr;
  query.lexicon = lexicon.empty() ? nullptr : &lexicon;
  query.word_confidences = word_confidences;
  const Corpus chosen = suggest(request.runtime, pool, labelled, chain, query);

  const Guesses guessed = guess(request.runtime, chosen, tagger, query.lexicon);
  const Tagging tagging{&guessed.tagset, guessed.tags};
  Document sheet = document_of(chosen);
  if (model) {
    Annotator(request.runtime, *model).annotate_words(sheet, &tagging);
  } else {
    Annotation& matches = sheet.guesses.emplace_back();
    matches.kind = kinds::tags;
    decode_as_is({sheet}, chosen.view(), tagging, matches);
  }
  std::string bytes;
  writer->write(sheet, bytes);
  writer->finish(bytes);
  keep_filled_sheet(request.runtime, options.text("output"));
  write_file(request.runtime, options.text("output"), bytes);

  const auto count_of = [&](Asked asked) { return std::count(sheet.asked.begin(), sheet.asked.end(), asked); };
  const auto drawn = count_of(Asked::at_random);
  const auto words = count_of(Asked::chosen) + drawn;
  request.runtime.note(fmt::format("{} to label, in {}; {} drawn at random, for the estimate",
                                   counted(words, "word"), counted(chosen.size(), "sentence"),
                                   with_commas(drawn)));
  return {fmt::format(R"({{"sentences":{},"tokens":{},"to_label":{},"random":{}}})", chosen.size(),
                      chosen.token_count(), words, drawn),
          ""};
}

}  // namespace

common::Table common::asking() {
  using enum OptionType;
  return {
      {.name = "budget",
       .type = integer,
       .placeholder = "TOKENS",
       .help = "the most words to label",
       .minimum = 1,
       .required = true},
      {"unit", choice, "sentence|word", "label whole sentences, or single words or names in their context",
       "sentence"},
      {"random-share", number, "F",
       "the share of the budget that is drawn at random, for the estimate to rest on", "0.2", 0, 1},
      {.name = "select", .placeholder = "SPEC", .help = "a selector; several make a chain", .repeats = true},
      random_seed()};
}

Query query_of(const Options& options) {
  return {.budget = options.integer("budget"),
          .single_words = options.text("unit") == "word",
          .random_seed = options.integer("random-seed"),
          .random_share = options.number("random-share")};
}

Command suggest_command() {
  using enum OptionType;
  OptionSpec model = common::model(false);
  model.help = "the model so far: its doubts guide the choice, and its guesses go in the sheet";
  const common::Table own{
      {.name = "pool",
       .type = input,
       .placeholder = "FILE",
       .help = "unlabelled text to choose from",
       .repeats = true,
       .required = true},
      model,
      common::use(),
      {.name = "seed",
       .type = input,
       .placeholder = "FILE",
       .help = "what is labelled already, and is not to be suggested again",
       .repeats = true},
      common::lexicon("a dictionary or a list of names, whose matches go in the sheet as guesses"),
      setting_option("letters"),
      common::pool_sample()};
  return {"suggest",
          "choose what to label next, and write it as a sheet",
          "--pool FILE... --budget TOKENS",
          "cotag suggest --pool text.txt --budget 200 --unit word -o sheet.csv",
          "",
          common::concat({own, common::asking(), common::writing(), common::reading()}),
          run_suggest};
}

}  // namespace cotag

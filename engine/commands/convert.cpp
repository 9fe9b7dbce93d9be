#include "engine/commands/command.hpp"
#include "engine/commands/learning_inputs.hpp"
#include "engine/commands/transfer.hpp"
#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/layers/boundaries/word_finder.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/splitting/habits.hpp"
#include "engine/formats/stream/folder.hpp"
#include "engine/formats/stream/sampled_file.hpp"
#include "engine/learning/layers/plan.hpp"

namespace cotag {
namespace {

// A model of nothing but how raw text is split.
Model splitting_of(const Request& request) {
  const Options& options = request.options;
  if (options.given("model")) {
    if (options.given("seed"))
      fail(Fault::usage, "--seed and -m both say how to split raw text. Give one of them.");
    request.warn_of_idle("letters", "with -m, whose model has its own way to split");
    const auto model = request.model(options.text("model"));
    return {.splitting = model->splitting, .token_habits = model->token_habits};
  }
  Corpus seed;
  if (options.given("seed"))
    seed = request.corpus(options.text("seed"), {.expect = Expect::labelled, .keep_source = true});
  const std::string habits = Habits::learn(seed.view(), options.text("letters")).store();
  return {.splitting = learn_splitting(request, seed, habits), .token_habits = habits};
}

// The estimate needs to know which words were asked for. A plain `tsv` has two columns, and gives that up only
// for a sheet with lemmas or features.
bool stays_a_sheet(const Document& document, const std::string& from, const std::string& to) {
  if (document.asked.empty() || from == "conllu") return is_among(to, "csv xlsx") && !document.asked.empty();
  const auto is_derived = [](const Annotation& column) {
    return is_open_layer(column.name) && !is_morpheme_layer(column.name);
  };
  return is_among(to, "csv xlsx conllu") ||
         (to == "tsv" && std::any_of(document.columns.begin(), document.columns.end(), is_derived));
}

Result run_convert(const Request& request) {
  const std::string path = request.options.text("input");
  const Model model = splitting_of(request);
  ReadOptions how = request.read_options(Expect::anything, model);
  how.patient = true;
  how.layers =
      LayerChoice::parse(ascii_lower(request.options.text("to")) == "cldf" ? usual_layer(kinds::morphemes)
                                                                           : request.options.text("layers"))
          .names();
  WordFinder finder(request.runtime, model.splitting);
  Transfer transfer(request, {path}, how);
  Document document;
  if (!transfer.read(document)) refuse_empty(input_name(path));
  bool is_sheet = false;
  transfer.adjust = [&](const Document& first, WriteOptions& format) {
    is_sheet = format.sheet = stays_a_sheet(first, transfer.input_format(), format.format);
    if (is_sheet) document.asked.resize(document.words.size());
  };
  for (bool more = true; more; more = transfer.read(document)) {
    finder.split(document);
    if (is_sheet) document.asked.resize(document.words.size());
    transfer.write(document);
  }
  transfer.finish();
  return {};
}

}  // namespace

Command convert_command() {
  const common::Table own{
      {"input", OptionType::input, "FILE", "the file to read; - is standard input", "-"},
      {"seed", OptionType::input, "FILE", "split raw text into words as this labelled file does"},
      {.name = "model",
       .type = OptionType::input,
       .placeholder = "MODEL",
       .help = "or as this model does",
       .letter = 'm'},
      {"layers", OptionType::text, "NAMES", "further layers to carry over, such as morphemes,gloss"},
      setting_option("letters")};
  return {"convert",
          "write a file in another format",
          "FILE --to FORMAT",
          "cotag convert labelled.csv --to conllu",
          "input",
          common::concat({own, common::writing(true), common::reading()}),
          run_convert};
}

}  // namespace cotag

#include "engine/commands/label.hpp"

#include "engine/commands/learning_options.hpp"
#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/tools/labelling/requests.hpp"

namespace cotag {
namespace {

// As a command of the library it makes or opens the project, and says how it stands.
Result run_label(const Request& request) {
  // The registry outlasts the call.
  labelling::Project project(request.runtime, {std::shared_ptr<Registry>(), &request.registry},
                             project_options_of(request));
  Result result = labelling::reply_to(project, "status", "{}");
  result.text = fmt::format("{}: {}\n", project.name(), counted(project.state().labels->count(), "label"));
  return result;
}

}  // namespace

labelling::ProjectOptions project_options_of(const Request& request) {
  const Options& options = request.options;
  for (const auto& [key, value] : options.entries()) {
    if (request.is_attached(value))
      fail(Fault::usage, "a project keeps a copy of its files, so '{}' takes a path, not sentences.", key);
  }
  labelling::ProjectOptions given{.folder = options.text("project"),
                                  .pools = options.all("pool"),
                                  .seeds = options.all("seed"),
                                  .lexicons = options.all("lexicon"),
                                  .merged = options.all("merge"),
                                  .layers = LayerChoice::parse(options.text("layers")),
                                  .seed_reading = request.read_options(Expect::labelled),
                                  .pool_reading = request.pool_options(""),
                                  .random_seed = options.integer("random-seed")};
  if (given.folder.empty()) fail(Fault::usage, "--project is empty. Give the name of a folder.");
  if (given.seed_reading.format == "text") given.seed_reading.format.clear();
  // Without a seed, --format can only be meant for the pool.
  if (given.seeds.empty()) given.pool_reading.format = options.text("format");
  return given;
}

Command label_command() {
  using enum OptionType;
  const common::Table own{
      {.name = "project",
       .placeholder = "DIR",
       .help = "the folder that keeps the work; with no other option, go on where it was",
       .required = true},
      {.name = "pool", .type = input, .placeholder = "FILE", .help = "the text to label", .repeats = true},
      {.name = "seed",
       .type = input,
       .placeholder = "FILE",
       .help = "labels that you have already",
       .repeats = true},
      common::lexicon("a dictionary with tags, or a list of names"),
      {"layers", text, "LIST",
       "what to label, such as upos,lemma or a layer of your own, or all that the seed has; NAME:KIND says "
       "that one holds tags, spans, bundles or rewrites"},
      {.name = "merge",
       .placeholder = "DIR",
       .help = "another person's copy of the project, to take labels from; yours stay where the two differ",
       .repeats = true},
      common::random_seed()};
  return {"label",
          "label text in a browser, while a tagger learns and guesses",
          "--project DIR [--pool FILE...]",
          "cotag label --pool text.txt --project my-language/",
          "",
          common::concat({own, common::reading()}),
          run_label};
}

}  // namespace cotag

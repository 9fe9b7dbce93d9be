#include "engine/commands/learning.hpp"
#include "engine/commands/learning_options.hpp"

namespace cotag {

Command train_command() {
  using enum OptionType;
  const common::Table inputs{common::seed(),
                             {.name = "pool",
                              .type = input,
                              .placeholder = "FILE",
                              .help = "unlabelled text to draw word vectors from",
                              .repeats = true}};
  return {"train",
          "train a tagger on labelled sentences, without the loop",
          "FILE... -o MODEL",
          "cotag train labelled.conllu --tagger hmm -o my.cotag",
          "seed",
          common::concat({inputs, common::learning(), common::reading()}),
          [](const Request& request) { return run_learning(request, false); }};
}

}  // namespace cotag

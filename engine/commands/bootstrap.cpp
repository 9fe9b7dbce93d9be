#include "engine/commands/learning.hpp"
#include "engine/commands/learning_options.hpp"

namespace cotag {

Command bootstrap_command() {
  using enum OptionType;
  const common::Table inputs{common::seed(),
                             {.name = "pool",
                              .type = input,
                              .placeholder = "FILE",
                              .help = "unlabelled text of the kind that you mean to tag",
                              .repeats = true,
                              .required = true}};
  const common::Table loop{
      {"method", choice, "co|self|tri|em",
       "co-training, self-training, tri-training or EM, in place of the default recipe"},
      {.name = "select", .placeholder = "SPEC", .help = "a selector; several make a chain", .repeats = true},
      {.name = "cache",
       .type = integer,
       .placeholder = "N",
       .help = "sentences drawn from the pool each round; 0 is all; 100,500 tries each on --dev",
       .takes_list = true},
      {"cache-growth", number, "F", "the cache grows by this factor each round", "1", 0.01, 100},
      {"rounds", integer, "N", "the most rounds; a round retrains one tagger"},
      {"time-limit", number, "SECONDS", "start no round after this long", "", 0, 1e9},
      {"auto-weight", number, "F",
       "the weight of a sentence that a teacher labelled; 1, but less in the default recipe, which prints it",
       "", 1e-6, 1e6},
      {"relabel", flag, "",
       "each round's sentences replace those of earlier rounds, and the pool is used again"},
      {"disagreement", flag, "", "in tri-training, keep only sentences on which the student differs"},
      {"agreement-size", integer, "N",
       "pool sentences set aside to measure agreement, up to a fifth of the pool", "2000"},
      {.name = "tagger-seed",
       .type = input,
       .placeholder = "NAME=FILE",
       .help = "a seed for one tagger, in place of --seed",
       .repeats = true},
      {"target", input, "FILE", "the text that you mean to tag, for selectors that look for its like"},
      {"no-gate", flag, "", "keep a round even when it lowers the score on --dev"},
      {"run-dir", text, "DIR", "a folder for the journal and the checkpoint"},
      {"resume", flag, "", "go on with the run in --run-dir"}};
  return {"bootstrap",
          "grow a tagger from a few labelled sentences and unlabelled text",
          "--seed FILE... --pool FILE... -o MODEL",
          "cotag bootstrap --seed labelled.conllu --pool text.txt -o my.cotag",
          "",
          common::concat({inputs, common::learning(), loop, common::reading()}),
          [](const Request& request) { return Learning::run_command(request, true); }};
}

}  // namespace cotag

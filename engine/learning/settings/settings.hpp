// Which taggers learn from which, and for how long.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/host/spec.hpp"

namespace cotag {

enum class Method { self, co, tri, em };

std::string_view name_of(Method method);

// From --layer-tagger LAYER=SPEC.
struct LayerTagger {
  std::string layer;
  std::optional<std::string> spec;  // nothing leaves the layer out, as "words=none" does
};

struct Settings {
  std::string recipe;        // the row of the recipe table that filled in what the user left out
  std::vector<Spec> rivals;  // that may take the place of a tagger which the user has not named
  bool bootstraps = false;   // else it only trains, and has no settings of the loop

  Method method = Method::self;  // who labels a cache for whom
  std::vector<Spec> taggers;     // the students
  std::vector<Spec> selectors;   // a chain, which keeps some of each labelled cache
  std::vector<Spec> teachers;    // learn once, from the seed, and help the round's teacher to label
  std::vector<Spec> askers;      // selectors for labelling, which pick what of a cache the teachers get to see
  uint32_t ask_budget = 0;       // the most words that they pick in a round
  bool keep_teachers = false;    // in the model
  uint32_t cache = 0;            // sentences drawn for a round; 0 is the whole pool
  double cache_growth = 1;       // the factor from one round's cache to the next
  uint32_t rounds = 0;           // 0 only trains
  bool relabel = false;          // a round's labels take the place of the earlier ones
  bool disagreement = false;     // tri-training keeps only sentences on which the student differs
  bool gate = true;              // a round that lowers the score on dev is rolled back
  uint32_t agreement_size = 0;   // pool sentences set aside to measure agreement

  double auto_weight = 1;   // of a sentence that a teacher labelled, where one of the seed has 1
  double noisy_weight = 1;  // of one from --noisy
  double match_weight = 0;  // of one that the lexicon's matches label; 0 takes none

  bool punctuation_tags = false;  // each mark has a tag of its own while training
  bool self_tuning = false;       // cross-validation weighs the seeds and tries the pool
  uint32_t dimensions = 0;        // of the word vectors; 0 draws none
  uint32_t random_seed = 0;       // the source of all chance in the run

  std::string column;  // of the seed's tags, so that the model writes to the same
  std::string layers;  // what to learn, with commas between
  std::vector<LayerTagger> layer_taggers;
  std::string letters;  // marks that the spelling uses as letters

  // The plugins' names, numbered where one stands twice: "hmm", "hmm-2".
  std::vector<std::string> tagger_names() const;
  // The same, numbered on from the taggers.
  std::vector<std::string> teacher_names() const;
  // Null when the user has named none.
  const LayerTagger* tagger_of(std::string_view layer) const;
  bool leaves_out(std::string_view layer) const {
    return tagger_of(layer) != nullptr && !tagger_of(layer)->spec;
  }
  // For what is measured before any round.
  Settings without_rounds() const;
  bool wants_vectors() const;
  // The COTAG_NEEDS_ bits of all selectors.
  uint32_t selector_needs() const;
  // As options that give these settings again. Nothing that the machine or the clock decides is among them.
  Options::Entries entries() const;
};

// As a shell would take them: "--cache 500 --relabel".
std::string as_flags(const Options::Entries& entries);

// The option behind a setting.
OptionSpec setting_option(std::string_view name);
bool is_setting(std::string_view name);
// From checked options, with one value for each. What they leave out has the option's default.
Settings parse_settings(Registry& registry, const Options& options, bool bootstraps);

}  // namespace cotag

// All that a run learns from, over one tagset and one vocabulary.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/corpus/corpus.hpp"
#include "engine/core/document/layer.hpp"
#include "engine/core/vectors/word_vectors.hpp"
#include "engine/learning/settings/settings.hpp"

namespace cotag {

// What a learner is handed, each corpus with ids of its own. What the run lacks is empty.
struct Inputs {
  std::vector<LayerSpec> layers{{}};  // to learn. The labelled corpora have the first as their tags.
  std::vector<Corpus> seeds;
  bool seed_weights_given = false;
  std::map<std::string, Corpus> tagger_seeds;  // by tagger name, in place of `seeds`
  std::optional<Corpus> splitting_seed;        // where only some of the seeds' splitting is confirmed
  std::vector<Corpus> pools;
  uint64_t pool_checksum = 0;  // of all their text, where they are only a sample of it
  std::vector<Corpus> noisy;
  Corpus lexicon;
  Corpus listed_forms;  // of a lexicon with lemmas or features
  Corpus dev;
  Corpus target;
  std::string token_habits;
  std::vector<std::string> further_tags;  // that a tagger may give, though no word has them

  // The tags of the seeds, of the noisy data and of the lexicon.
  std::vector<std::string> tag_names() const;
  // Sets `token_habits` by the labelled sentences.
  void learn_habits(const std::string& letters);
};

// The powers of each tagger's probabilities in the product that labels a cache.
struct Trust {
  double own = 1;                // of the round's own teacher, which is a student too
  std::vector<double> teachers;  // one for each of the settings'; 0 leaves it out
};

// What is worked out from the material before the first round.
struct Derived {
  std::shared_ptr<const WordVectors> vectors;
  Corpus listed;  // pool sentences that the lexicon has labelled
  Trust trust;
  std::string work_folder;  // for teachers; empty without a run folder
};

// The inputs of one layer, as its taggers take them.
struct Material {
  struct SeedFile {
    uint32_t begin = 0;  // its sentences in `seed`
    uint32_t end = 0;
    uint32_t labels = 0;
    bool chosen = false;
  };

  Material(const Runtime& runtime, const Inputs& inputs, const Settings& settings);

  const Corpus& seed_of(const std::string& tagger_name) const;
  // The sentences of the seed file with the fewest labels, where all sheets count as one file. Of several, it
  // is taken to be the one of the right kind.
  std::vector<uint32_t> own_seed() const;
  // Those that have a tag in a seed.
  StringTable known_words(const std::vector<std::string>& tagger_names) const;
  // A checksum for each input, by its option's name.
  std::vector<std::pair<std::string, uint64_t>> fingerprints(const Runtime& runtime) const;

  Tagset tagset;
  Corpus seed;
  std::vector<SeedFile> seed_files;
  bool seed_weights_given;
  std::map<std::string, Corpus> tagger_seeds;
  Corpus pool;
  uint64_t pool_checksum;
  Corpus noisy;
  Corpus lexicon;
  Corpus target;
  Corpus dev;
  Corpus dev_gold;  // the same with its own tags, some of which the tagset may lack
};

// Whether its words were picked for labelling, and so are no fair sample of any text.
bool is_chosen(const Corpus& corpus);

// Fails, showing the difference, when the two are labelled with different tagsets.
void check_same_tagset(const Runtime& runtime, const Corpus& first, const Corpus& second,
                       std::string_view remedy);

}  // namespace cotag

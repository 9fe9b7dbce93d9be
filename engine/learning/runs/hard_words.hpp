// The words that give a run's taggers the most trouble, each in a few of its sentences.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/core/model/model.hpp"

namespace cotag {

struct HardWord {
  // A tag that someone gives the word: "gold", or a tagger.
  struct Opinion {
    std::string by;
    std::string tag;
    std::optional<double> probability;  // percent
  };
  struct Example {
    std::string before;
    std::string word;
    std::string after;
    uint32_t line = 0;  // of the sentence, where the text is one file
    std::vector<Opinion> opinions;
  };

  std::string word;
  uint64_t count = 0;  // occurrences that gave trouble
  uint64_t occurrences = 0;
  bool in_seed = false;
  std::vector<Example> examples;
};

struct HardWords {
  uint64_t tokens = 0;  // looked at
  uint64_t count = 0;   // of those, the ones that gave trouble
  std::vector<HardWord> words;
};

// A tagger is unsure of a tag whose probability, in percent, is below this.
inline constexpr int sure_probability = 90;

// `predicted` is the default tagger's, in the user's tags.
HardWords wrong_words(const Model& model, const Corpus& gold, std::span<const Tag> predicted);
HardWords disagreed_words(const Runtime& runtime, const Model& model, const Corpus& text);
// The default tagger must have marginals.
HardWords unsure_words(const Runtime& runtime, const Model& model, const Corpus& text);

}  // namespace cotag

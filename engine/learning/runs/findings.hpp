// findings.json: all that a report needs beyond the journal. See docs/programming/model-format.md.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/model/model.hpp"
#include "engine/learning/loop/loop.hpp"
#include "engine/learning/runs/summary.hpp"

namespace cotag {

// A word that gives a run's taggers much trouble, in a few of its sentences.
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

// Once the runtime is cancelled it hurries, and leaves out the parts that take too long.
std::string describe_findings(const Runtime& runtime, const Loop& loop, const Model& model,
                              const Summary& summary);

}  // namespace cotag

// A model's weights in the form that tagging reads, and all that depends on one word type.
#pragma once

#include <array>
#include <cotag/sdk/type_memo.hpp>
#include <memory>
#include <vector>

#include "plugins/taggers/crf/sources.hpp"
#include "plugins/taggers/crf/weights.hpp"

namespace cotag::crf {

// What turns scores into probabilities at one temperature.
struct Tempering {
  float nats_per_step;
  Factors factors;
};

// Immutable: the weights, and what follows from them.
struct Tables {
  Tables(std::shared_ptr<const Sources> shared_sources, Weights learned);

  std::shared_ptr<const Sources> sources;
  Weights weights;
  Transitions transitions;
  Tempering calibrated;
  Tempering voting;
  // A context row for each dimension of a word's vector: for a plain word, and for a capitalized one.
  std::array<std::vector<Score>, 2> dense;
  std::vector<Score> boundary;  // its context row
};

struct TypeEntry {
  const Score* row;  // a context row, with the word's own features added in the middle
  WordSigns signs;
};

using TypeEntries = TypeMemo<TypeEntry>;

void admit_types(Host host, const Sentences& text, const Tables& tables, TypeEntries& entries);

}  // namespace cotag::crf

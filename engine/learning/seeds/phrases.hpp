// Finding the sentences of one corpus inside those of another, which has the same word ids.
#pragma once

#include <cotag/sdk/key_index.hpp>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/core/corpus/corpus.hpp"

namespace cotag {

class Phrases {
 public:
  explicit Phrases(const Sentences& phrases);

  // The phrases that the words start with, the shortest first, and equal ones in their own order.
  std::vector<uint32_t> starting(std::span<const WordId> words) const;

 private:
  sdk::KeyIndex beginnings_;                   // of phrases, whole ones too
  std::vector<std::vector<uint32_t>> ending_;  // the phrases that end with each
};

// Where a labelled sentence stands in the pool.
struct Occurrence {
  uint32_t labelled = 0;
  uint32_t sentence = 0;
  uint32_t token = 0;  // its first, counted in the whole pool
};

// Each copy of a labelled sentence, and of a partly labelled one also each longer sentence that holds it: a
// sheet shows a name in only a part of its sentence. `labels` has the tags of `labelled`, in any ids.
std::vector<Occurrence> find_occurrences(const Runtime& runtime, const Sentences& labelled,
                                         std::span<const Tag> labels, const Sentences& pool);

}  // namespace cotag

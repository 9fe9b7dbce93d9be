// Sentences and their translations.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/formats/stream/reader.hpp"

namespace cotag {

// Sentence i of `target` translates sentence i of `source`.
struct ParallelText {
  // Refuses sides of different lengths, and leaves out each row that is empty on one side.
  static ParallelText pair_up(const ParallelSide& source, const ParallelSide& target);

  uint32_t size() const { return source.size(); }

  Corpus source;
  Corpus target;
  std::vector<uint32_t> rows;  // of each pair in the files, from 0
  uint32_t row_count = 0;
};

// A corpus that came from no file: each sentence is a row.
ParallelSide side_of(Corpus corpus);

// For each word id, its id in `folded`, where case makes no difference.
std::vector<WordId> fold_case(const Corpus& corpus, StringTable& folded);

}  // namespace cotag

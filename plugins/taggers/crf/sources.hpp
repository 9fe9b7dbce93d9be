#pragma once

#include <cstdint>

#include "plugins/taggers/crf/gazetteer.hpp"

namespace cotag::crf {

// All but the weights that decides a word's scores.
struct Sources {
  Tags tags;
  Unicode unicode;
  const cotag_word_vectors* vectors;
  Lexicon lexicon;
  Gazetteer gazetteer;

  uint32_t dimensions() const { return dense_size(vectors); }
};

}  // namespace cotag::crf

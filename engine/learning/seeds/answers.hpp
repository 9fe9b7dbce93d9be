// What a filled sheet means.
#pragma once

#include <span>

#include "engine/core/corpus/corpus.hpp"

namespace cotag {

// People mark the names and leave the rest empty. In each file with span tags and no O, the empty cells that
// were asked for become O, up to the last marked row, with a note. A file that does not say what was asked has
// asked for everything, unless another of the files shows that its writer types O.
void fill_outside(const Runtime& runtime, std::span<Corpus> files);
// People also leave the features empty where a word has none. In a file with features and no "_", a tagged word
// gets that, with a note, if another word of its sentence has features or if no word with its tag has any.
void fill_no_features(const Runtime& runtime, Corpus& file);

}  // namespace cotag

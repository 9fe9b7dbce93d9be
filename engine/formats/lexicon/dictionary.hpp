// Dictionaries of morphemes: LIFT from FLEx, a Toolbox lexicon, or a table.
#pragma once

#include <string>

#include "engine/core/base/runtime.hpp"
#include "engine/core/corpus/corpus.hpp"

namespace cotag {

// A sentence for each spelling of each sense. Its source has the morpheme's form, gloss and category, and the
// form of an affix has its separator, as in "-bi". Unless `is_certain`, a file that does not show itself to be
// a dictionary gives none, and may be another sort of list.
Corpus read_dictionary(const Runtime& runtime, const std::string& path, const std::string& encoding,
                       bool is_certain);

}  // namespace cotag

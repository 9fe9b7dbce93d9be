// Lists of inflected forms, as UniMorph publishes them: a form, its lemma and its features on each line.
#pragma once

#include <string>
#include <vector>

#include "engine/core/base/runtime.hpp"
#include "engine/core/corpus/corpus.hpp"

namespace cotag {

struct Paradigms {
  // A sentence for each form, with the columns "lemma" and "feats" in its source. Empty for another kind of
  // list.
  Corpus forms;
  // Whether the last column holds the seed's tags, so that the list is a lexicon of those too.
  bool lists_tags = false;
};

// The columns are parted by tabs. Without a header, the lemmas are those of the first two that repeat more.
Paradigms read_paradigms(const Runtime& runtime, const std::string& path, const std::string& encoding,
                         const std::vector<std::string>& seed_tags);

}  // namespace cotag

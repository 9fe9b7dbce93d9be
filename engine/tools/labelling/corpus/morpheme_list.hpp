// The morphemes of a project, and changing a gloss everywhere.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/tools/labelling/corpus/tagged_pool.hpp"

namespace cotag::labelling {

// Any gloss that is not settled, such as a guess from the translation, is listed as `***`.
struct ListedMorpheme {
  std::string form;
  std::string gloss;
  uint32_t count = 0;   // in the corpus
  uint32_t labels = 0;  // in the answers and the seeds
};

// Those with `part` in their form or gloss, the commonest first.
std::vector<ListedMorpheme> morpheme_list(const TaggedPool& pool, const std::string& part);

// In every label. A morpheme that no label has so gets an entry, from which the guesses learn.
Edit reglossed(const Labels& labels, const std::string& form, const std::string& gloss, const std::string& to);

// Those entries, as read_dictionary gives a file's.
Corpus entered_morphemes(const Labels& labels);

}  // namespace cotag::labelling

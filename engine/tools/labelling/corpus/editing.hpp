// The edits that a person makes in the corpus.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "engine/tools/labelling/corpus/tagged_pool.hpp"

namespace cotag::labelling {

// These take the labels as they are now, and the corpus as it was last shown.

// A word, as it stood on the screen.
struct WordPlace {
  uint64_t id = 0;
  size_t word = 0;
  std::string form;
};

struct Correction {
  WordPlace place;
  std::map<std::string, std::string> labels;  // by layer. An empty one takes the label away.
};

// `missed` gets the numbers of those whose word is no longer there.
Edit corrected(const Labels& labels, const TaggedPool& seen, const std::vector<Correction>& corrections,
               std::vector<size_t>& missed);
// No values take the entry away. Without a form, they are the layer's closed tags.
Edit entered(const Labels& labels, const std::string& layer, const std::string& form,
             std::vector<std::string> values);
// Without a form, it is on the sentence. No text takes it away.
Edit noted(const Labels& labels, const TaggedPool& seen, const WordPlace& place, const std::string& text);
// Starts a sentence at this word of the row, or for its first word joins it to the one before.
Edit recut(const TaggedPool& now, const Corpus& pool, size_t row, const WordPlace& place);

// The word, if the two people still differ on it, and else npos.
size_t open_difference(const Labels& labels, const Record& opinion);

// After any note that the place has already.
void add_note(const Labels& labels, const Record::Key& key, const std::string& text, Edit& edit);

}  // namespace cotag::labelling

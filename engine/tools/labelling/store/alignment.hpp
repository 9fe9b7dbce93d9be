// Two splittings of the same text.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/tools/labelling/store/answer.hpp"

namespace cotag::labelling {

// For each word of `one`, the word of `other` that has its place in the text and its spelling, or npos.
std::vector<size_t> same_words(const Sentence& one, const Sentence& other);

// Gives `to` those labels of `from` that its words lack. Returns whether there were any.
bool fill_labels(Sentence& to, const Sentence& from);

}  // namespace cotag::labelling

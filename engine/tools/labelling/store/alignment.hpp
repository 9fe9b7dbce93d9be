// Two splittings of the same text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/tools/labelling/store/answer.hpp"

namespace cotag::labelling {

// For each word of `one`, the word of `other` that has its place in the text and its spelling, or npos.
std::vector<size_t> same_words(const Sentence& one, const Sentence& other);

// Where each word's token starts in the text without its spaces, with the end last.
std::vector<uint32_t> word_offsets(const Sentence& sentence);
// The word of that form at that offset, or npos.
size_t word_at_offset(const Sentence& sentence, uint32_t offset, std::string_view form);

// Gives `to` those labels of `from` that its words lack. Returns whether there were any.
bool fill_labels(Sentence& to, const Sentence& from);

}  // namespace cotag::labelling

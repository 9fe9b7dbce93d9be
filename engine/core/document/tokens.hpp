// How the words of a document were written: their tokens, the spaces between them, and their sentence's text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "engine/core/document/document.hpp"

namespace cotag {

// The range that the word is in, or else the word itself as a range of one.
Document::Range token_of(const Document& document, size_t word);
bool is_in_range(const Document& document, size_t word);
uint32_t sentence_of(const Document& document, size_t word);

// Whether the source really shows where the spaces are, which tokenized text and lists of words do not.
bool has_spacing(const Document& document, uint32_t sentence);
// Whether the source shows that no space follows this word. None follows a word that its range goes on after.
bool touches_next(const Document& document, size_t word);
// What was written between a token and the next of its sentence; one space where that is not known.
std::string_view gap_after(const Document& document, uint32_t sentence, const Document::Range& token);

// From the sentence's first token to its last. It must have a source other than `none`.
Document::Slice extent_of(const Document& document, uint32_t sentence);
// As it was written where that is known, else its tokens with spaces between them.
std::string text_of(const Document& document, uint32_t sentence);
// The same with a space for each gap that a line or a cell cannot hold.
std::string one_line_text_of(const Document& document, uint32_t sentence);

// Null before the first part.
const Document::Part* part_at(const Document& document, uint32_t sentence);
// Its free translation; empty when it has none.
std::string_view translation_of(const Document& document, uint32_t sentence);
bool opens_paragraph(const Document& document, uint32_t sentence);

// Sets `source` from the details, and drops them when they say no more than that.
void sum_up_details(Document& document);

// In bytes, of the white space character that the text starts with; 0 when it starts with none.
size_t space_length(std::string_view text);
std::string_view without_leading_space(std::string_view text);
// The same for all that may stand between words, such as a space of no width or a mark of direction.
size_t gap_length(std::string_view text);
std::string_view without_leading_gap(std::string_view text);

}  // namespace cotag

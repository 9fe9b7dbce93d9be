// What people call the columns of a table, and the keys of a JSON record.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace cotag {

// Lower case, and only letters and digits: "Sentence #" is "sentence".
std::string plain_name(std::string_view name);

// Each is 0 for a name that is not of its kind. Of two names, the higher is the likelier.
int rank_as_words(std::string_view name);
int rank_as_tags(std::string_view name);
int rank_as_sentence(std::string_view name);
int rank_as_document(std::string_view name);
int rank_as_position(std::string_view name);

// Of names such as "text", which often stand for a word's whole sentence.
inline constexpr int rank_of_text = 1;

// Of the keys of a record that has a whole text, the likeliest first.
inline constexpr std::string_view text_keys = "text content sentence body fulltext rawtext";
bool names_text(std::string_view name);
// Where a list of plain names has this one; npos when it does not.
size_t place_among(std::string_view name, std::string_view list);
// Such as "pos", which does not say whether they are universal.
bool names_parts_of_speech(std::string_view name);
// Guesses, confidences and the other columns that cotag adds to a sheet, which say nothing of the words.
bool is_about_tagging(std::string_view name);

// A model's guesses are never taken for tags, however full their column.
bool names_guesses(std::string_view name);

// The tables that cotag writes have this column.
inline constexpr std::string_view word_number_column = "word_no";
// In these they keep a sentence's text, so that its rows can be split and joined.
inline constexpr std::string_view sentence_text_column = "sentence_text";
inline constexpr std::string_view part_of_column = "part_of";  // the token, on each row of a range
inline constexpr std::string_view original_id_column = "original_id";

// Before the keys of a document's metadata, and of a sentence's.
inline constexpr std::string_view document_key = "meta::";
inline constexpr std::string_view sentence_key = "sent::";

// The index of the first name of the highest rank; npos when none has any.
template <class Names>
size_t best_named(const Names& names, int (*rank)(std::string_view)) {
  const auto best = std::ranges::max_element(names, {}, rank);
  return best != names.end() && rank(*best) > 0 ? static_cast<size_t>(best - names.begin()) : std::string::npos;
}

// Whether a first row with these cells is a header by their names alone.
bool is_header(std::span<const std::string_view> row);

// Whether --column or --word-column names this one.
bool is_named(std::string_view name, std::string_view wanted);

}  // namespace cotag

// What people call the columns of a table, and the keys of a JSON record.
#pragma once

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

// A model's guesses are never taken for tags, however full their column.
bool names_guesses(std::string_view name);

// Whether --column or --word-column names this one.
bool is_named(std::string_view name, std::string_view wanted);

}  // namespace cotag

// What a word looks like, by the Unicode properties of its characters, so that the answer holds in any script.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace cotag {

bool holds_letter(std::string_view text);
bool holds_digit(std::string_view text);
// In capitals, as most tags and few words are.
bool is_capitals(std::string_view text);
// With a letter that is no capital: a small one, or one of a script without case.
bool holds_small_letter(std::string_view text);
// Nothing but such letters and their marks.
bool is_plain_word(std::string_view text);
// Whether both have letters, and the first letter of each is of another script.
bool differ_in_script(std::string_view one, std::string_view other);
// Whether they start with the same two letters, or the same only letter, whatever their case and marks.
bool start_alike(std::string_view one, std::string_view other);

bool is_all_punctuation(std::string_view text);
// Nothing but marks that end a sentence, such as "?!", "。", "।" or "።".
bool is_final_mark(std::string_view text);
// One mark that ends a sentence or a part of one, such as a comma of any script.
bool is_pause_mark(std::string_view text);
// Nothing but closing brackets and quotes.
bool is_closing_mark(std::string_view text);
std::string_view final_character(std::string_view text);

// Of a text that is all decimal digits, of any script.
std::optional<double> whole_number(std::string_view text);
// About how many words the text has in scripts that put no spaces between them.
double unspaced_words(std::string_view text);

// Of the web or of mail, or a handle.
bool is_address(std::string_view word);

}  // namespace cotag

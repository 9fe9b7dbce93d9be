// Where a token such as word/TAG or word_TAG ends, and where its tag starts.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "engine/formats/parsing/layout.hpp"

namespace cotag {

struct Pair {
  std::string_view word;
  std::string_view tag;
};

// The word is empty when the token is no pair. The tag may be the separator itself, as in "x__". With
// `spans`, the file is known to mark them, so the tag of "York_E_LOC" is not just "LOC".
Pair split_pair(std::string_view token, char separator, bool spans = false);

// Fills `fields` with the word and what follows it, cutting from the end. False when the token has too few.
bool split_token(std::string_view token, char separator, bool spans, std::span<std::string_view> fields);
// The place of the bar or plus in a word such as fish/NN|market, which holds another with its tag; or npos.
size_t compound_joint(std::string_view word, char separator, const NameSet& usual_tags);

// The brackets around Penn noun phrases, and the rules between their paragraphs.
bool is_decoration(std::string_view token);
// The People's Daily starts each line with one such as 19980101-01-001-001/m.
bool is_line_id(std::string_view token);
// It also brackets a compound: [A/n B/n]nt, or [A/n B/n]/nt. Gives the place of the closing bracket, or npos.
size_t compound_end(std::string_view token, char separator);

// Takes the next token off a line; empty at its end.
std::string_view take_token(std::string_view& line, char separator);

}  // namespace cotag

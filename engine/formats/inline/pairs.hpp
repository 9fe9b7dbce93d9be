// Where a token such as word/TAG or word_TAG ends, and where its tag starts.
#pragma once

#include <string_view>

namespace cotag {

struct Pair {
  std::string_view word;
  std::string_view tag;
};

// The word is empty when the token is no pair. The tag may be the separator itself, as in "x__". With
// `spans`, the file is known to mark them, so the tag of "York_E_LOC" is not just "LOC".
Pair split_pair(std::string_view token, char separator, bool spans = false);

// Takes the next token off a line; empty at its end.
std::string_view take_token(std::string_view& line, char separator);

}  // namespace cotag

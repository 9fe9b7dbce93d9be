// What can be said of an encoding that nothing declares.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace cotag {

// By a byte-order mark; empty when there is none.
std::string marked_encoding(std::string_view head);
// UTF-16 or UTF-32 without a mark, by where the zero bytes lie; else empty.
std::string wide_encoding(std::string_view head);
// The ISO 2022 encoding whose escapes these bytes have, though they are all ASCII; else empty.
std::string escaped_encoding(std::string_view bytes);
// "café" for "cafÃ©": the text as it was before its UTF-8 was read as Windows-1252. Nothing for other text.
std::optional<std::string> ungarbled(std::string_view text);
// Whether the bytes are the start of one character of UTF-8, without its end.
bool is_cut_character(std::string_view bytes);
// What a file is and what to do with it, when its first bytes show that it is no text; else empty.
std::string binary_kind(std::string_view head);

// Text read as Windows-1252 is believed while its accents are those of one Western language. The same bytes
// in another code page give an impossible mix.
class WesternEvidence {
 public:
  // Takes the next stretch of the text, in UTF-8. Returns the offset where belief ends, or npos.
  size_t weigh(std::string_view text);

 private:
  uint32_t languages_ = ~0U;
  uint32_t accents_in_a_row_ = 0;
  bool after_letter_ = false;
  bool after_inner_symbol_ = false;
};

// "gb18030 ('我们'), big5 ('扂蠅')": the likeliest legacy encodings, each with its reading of the first odd
// word.
std::string likely_encodings(std::string_view bytes);

}  // namespace cotag

// Questions about bytes and words that the readers and the tokenizer share.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cotag {

inline constexpr size_t npos = std::string_view::npos;
inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
// Chinese and Japanese text may have it between words.
inline constexpr std::string_view ideographic_space = "\u3000";

constexpr bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
constexpr bool is_upper(char byte) { return byte >= 'A' && byte <= 'Z'; }
constexpr bool is_lower(char byte) { return byte >= 'a' && byte <= 'z'; }
constexpr bool is_letter(char byte) { return is_upper(byte) || is_lower(byte); }
constexpr bool is_beyond_ascii(char byte) { return static_cast<unsigned char>(byte) >= 0x80; }
constexpr bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80; }
// The space, and the control characters below it.
constexpr bool is_blank(char byte) { return static_cast<unsigned char>(byte) <= ' '; }

// Inlined, so that the test is too.
template <class Test>
[[gnu::always_inline]] inline bool has_any(std::string_view text, Test test) {
  for (const char byte : text) {
    if (test(byte)) return true;
  }
  return false;
}
// False for an empty text.
template <class Test>
[[gnu::always_inline]] inline bool has_only(std::string_view text, Test test) {
  for (const char byte : text) {
    if (!test(byte)) return false;
  }
  return !text.empty();
}
inline bool has(std::string_view text, char byte) { return text.find(byte) != npos; }
inline bool has(std::string_view text, std::string_view part) { return text.find(part) != npos; }

// Whether the word is in a list such as "one two three".
inline bool is_among(std::string_view word, std::string_view list) {
  for (size_t at = 0; !word.empty() && at + word.size() <= list.size(); ++at) {
    if (list[at] != word[0] || (at > 0 && list[at - 1] != ' ')) continue;
    if (list.substr(at, list.find(' ', at) - at) == word) return true;
  }
  return false;
}
std::string_view strip_blanks(std::string_view text);
std::string_view strip_no_break_spaces(std::string_view text);
// With three spaces for each ideographic one, so that every word stays at its offset.
std::string with_plain_spaces(std::string_view text);
// No more than the first `most` words.
std::vector<std::string_view> split_at_blanks(std::string_view text, size_t most = npos);
// With one space for each run of blanks, and none at the ends.
std::string with_single_spaces(std::string_view text);
std::string ascii_lower(std::string_view text);
std::string lower_case(std::string_view text);
size_t count_characters(std::string_view text);
// The start of the text, in whole characters.
std::string_view clipped(std::string_view text, size_t bytes);
// In quotes, short and on one line, for a message.
std::string shown(std::string_view text);

// COTAG_CHAR_ bits; 0 for an empty text.
uint32_t first_properties(std::string_view text);
uint32_t last_properties(std::string_view text);
// Of a script that puts no spaces between words.
bool is_unspaced(uint32_t code_point);

// Takes the first line off a text, without its end or a byte-order mark.
std::string_view take_line(std::string_view& text);

}  // namespace cotag

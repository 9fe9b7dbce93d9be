#include "engine/core/text/look.hpp"

#include <unicode/uchar.h>
#include <unicode/uscript.h>

#include <array>

#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

constexpr uint32_t small_letters = U_GC_LL_MASK | U_GC_LO_MASK | U_GC_LM_MASK;

UChar32 take_code_point(std::string_view text, size_t& at) {
  return static_cast<UChar32>(sdk::next_character(text, at));
}

// One bit for each general category that the text has.
uint32_t categories_in(std::string_view text) {
  uint32_t found = 0;
  for (size_t at = 0; at < text.size();) found |= U_GET_GC_MASK(take_code_point(text, at));
  return found;
}

template <class Test>
bool every_code_point(std::string_view text, Test test) {
  for (size_t at = 0; at < text.size();) {
    if (!test(take_code_point(text, at))) return false;
  }
  return !text.empty();
}

// In lower case; 0 where there is none.
std::array<UChar32, 2> first_two_letters(std::string_view text) {
  std::array<UChar32, 2> letters{};
  for (size_t at = 0, found = 0; at < text.size() && found < letters.size();) {
    if (const UChar32 character = take_code_point(text, at); u_isalpha(character) != 0)
      letters.at(found++) = u_tolower(character);
  }
  return letters;
}

}  // namespace

bool holds_letter(std::string_view text) { return (categories_in(text) & U_GC_L_MASK) != 0; }
bool holds_digit(std::string_view text) { return (categories_in(text) & U_GC_ND_MASK) != 0; }
bool holds_small_letter(std::string_view text) { return (categories_in(text) & small_letters) != 0; }
bool is_capitals(std::string_view text) { return (categories_in(text) & U_GC_L_MASK) == U_GC_LU_MASK; }

bool is_plain_word(std::string_view text) {
  return !text.empty() && (categories_in(text) & ~(small_letters | U_GC_M_MASK)) == 0;
}

bool differ_in_script(std::string_view one, std::string_view other) {
  const UChar32 first = first_two_letters(one)[0];
  const UChar32 second = first_two_letters(other)[0];
  UErrorCode status = U_ZERO_ERROR;
  const auto script = [&](UChar32 letter) {
    // Japanese and Korean mix their own letters with ideographs.
    const UScriptCode code = uscript_getScript(letter, &status);
    return code == USCRIPT_HIRAGANA || code == USCRIPT_KATAKANA || code == USCRIPT_HANGUL ? USCRIPT_HAN : code;
  };
  return first != 0 && second != 0 && script(first) != script(second);
}

bool start_alike(std::string_view one, std::string_view other) {
  const auto letters = first_two_letters(one);
  return letters[0] != 0 && letters == first_two_letters(other);
}

bool is_address(std::string_view word) {
  return word.starts_with("www.") || (has_any(word, [](char byte) { return byte == '@' || byte == ':'; }) &&
                                      (has(word, '@') || has(word, "://")));
}

bool is_all_punctuation(std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    if ((char_properties(sdk::next_character(text, at)) & COTAG_CHAR_PUNCTUATION) == 0) return false;
  }
  return true;
}

bool is_final_mark(std::string_view text) {
  // Unicode lists the Tibetan shad, and until lately the Khmer khan, only as pauses.
  return every_code_point(text, [](UChar32 character) {
    return u_hasBinaryProperty(character, UCHAR_S_TERM) != 0 || character == U'།' || character == U'។';
  });
}

bool is_pause_mark(std::string_view text) {
  size_t at = 0;
  return !text.empty() && u_hasBinaryProperty(take_code_point(text, at), UCHAR_TERMINAL_PUNCTUATION) != 0 &&
         at == text.size();
}

bool is_closing_mark(std::string_view text) {
  return text == "''" || (!text.empty() && (categories_in(text) & ~(U_GC_PE_MASK | U_GC_PF_MASK)) == 0);
}

std::string_view final_character(std::string_view text) {
  return text.empty() ? text : text.substr(clipped(text, text.size() - 1).size());
}

std::optional<double> whole_number(std::string_view text) {
  double number = 0;
  const bool all_digits = every_code_point(text, [&](UChar32 character) {
    const int digit = u_charDigitValue(character);
    number = number * 10 + digit;
    return digit >= 0;
  });
  return all_digits ? std::optional(number) : std::nullopt;
}

double unspaced_words(std::string_view text) {
  // A word has about two ideographs or kana, or six characters of Thai and the scripts like it.
  constexpr size_t parts_of_a_word = 6;
  size_t parts = 0;
  for (size_t at = 0; at < text.size();) {
    const uint32_t character = sdk::next_character(text, at);
    if (!is_unspaced(character)) continue;
    const auto width = u_getIntPropertyValue(static_cast<UChar32>(character), UCHAR_EAST_ASIAN_WIDTH);
    parts += width == U_EA_WIDE ? parts_of_a_word / 2 : 1;
  }
  return static_cast<double>(parts) / parts_of_a_word;
}

}  // namespace cotag

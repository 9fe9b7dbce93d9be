#include "engine/core/text/splitting/plain_breaks.hpp"

#include <unicode/uchar.h>
#include <unicode/uscript.h>

#include <algorithm>
#include <cotag/sdk/spelling.hpp>

#include "engine/core/text/character_memo.hpp"

namespace cotag {
namespace {

// What Unicode's Annex 29 needs to know of a character, where that is little.
namespace breaking {
enum Kind : uint8_t { alone, letter, digit, inside_both, inside_digits, han_or_kana, intricate };
}

uint32_t breaking_kind(uint32_t code_point) {
  if (code_point > 0xFFFF) return breaking::intricate;
  if (HanKanaWords::covers(code_point)) return breaking::han_or_kana;
  // ICU's versions differ on these, and the Segmenter on the colon too.
  if (code_point == '@') return breaking::intricate;
  if (code_point == ':' || code_point == U'：') return breaking::alone;
  const auto character = static_cast<UChar32>(code_point);
  UErrorCode ignored = U_ZERO_ERROR;
  const UScriptCode script = uscript_getScript(character, &ignored);
  if (script == USCRIPT_HAN || script == USCRIPT_HANGUL || script == USCRIPT_HIRAGANA ||
      u_getIntPropertyValue(character, UCHAR_LINE_BREAK) == U_LB_COMPLEX_CONTEXT)
    return breaking::intricate;
  switch (u_getIntPropertyValue(character, UCHAR_WORD_BREAK)) {
    case U_WB_ALETTER:
      return breaking::letter;
    case U_WB_NUMERIC:
      return breaking::digit;
    case U_WB_MIDNUMLET:
    case U_WB_SINGLE_QUOTE:
      return breaking::inside_both;
    case U_WB_MIDNUM:
      return breaking::inside_digits;
    case U_WB_DOUBLE_QUOTE:
    case U_WB_OTHER:
      return (U_GET_GC_MASK(character) & (U_GC_P_MASK | U_GC_S_MASK | U_GC_NO_MASK)) != 0 ? breaking::alone
                                                                                          : breaking::intricate;
    default:
      return breaking::intricate;
  }
}

// Past letters and digits, and the marks that stay between them. `alone` follows the text.
size_t end_of_spelled_word(const uint8_t* kinds, size_t at) {
  for (;; at += 2) {
    while (kinds[at] == breaking::letter || kinds[at] == breaking::digit) ++at;
    const bool may_join = kinds[at] == breaking::inside_both ||
                          (kinds[at] == breaking::inside_digits && kinds[at - 1] == breaking::digit);
    if (!may_join || kinds[at + 1] != kinds[at - 1]) return at;
  }
}

}  // namespace

bool PlainBreaks::find(std::string_view text, std::vector<uint32_t>& ends) {
  kinds_.resize(std::max(kinds_.size(), text.size() + 1));
  offsets_.resize(kinds_.size());
  characters_.resize(kinds_.size());
  size_t count = 0;
  for (size_t at = 0; at < text.size(); ++count) {
    offsets_[count] = static_cast<uint32_t>(at);
    const uint32_t character = sdk::next_character(text, at);
    const uint32_t kind = remembered<breaking_kind>(character);
    if (kind == breaking::intricate) return false;
    characters_[count] = static_cast<char16_t>(character);
    kinds_[count] = static_cast<uint8_t>(kind);
  }
  kinds_[count] = breaking::alone;
  offsets_[count] = static_cast<uint32_t>(text.size());
  ends.clear();
  for (size_t begin = 0, end = 0; begin < count; begin = end) {
    if (kinds_[begin] != breaking::han_or_kana) {
      const bool is_spelled = kinds_[begin] == breaking::letter || kinds_[begin] == breaking::digit;
      end = is_spelled ? end_of_spelled_word(kinds_.data(), begin) : begin + 1;
      ends.push_back(offsets_[end]);
      continue;
    }
    if (!dictionary_) dictionary_.emplace();
    if (!dictionary_->is_open()) return false;
    while (kinds_[end] == breaking::han_or_kana) ++end;
    for (const uint32_t word_end : dictionary_->split({&characters_[begin], end - begin}))
      ends.push_back(offsets_[begin + word_end]);
  }
  return true;
}

}  // namespace cotag

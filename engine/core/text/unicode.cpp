#include "engine/core/text/unicode.hpp"

#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <cstring>

#include "engine/core/base/error.hpp"
#include "engine/core/text/character_memo.hpp"

namespace cotag {
namespace {

uint32_t properties_by_icu(uint32_t code_point) {
  const auto character = static_cast<UChar32>(code_point);
  const uint32_t category = U_GET_GC_MASK(character);
  uint32_t found = 0;
  if ((category & U_GC_L_MASK) != 0) found |= COTAG_CHAR_LETTER;
  if ((category & (U_GC_LU_MASK | U_GC_LT_MASK)) != 0) found |= COTAG_CHAR_UPPER;
  if ((category & U_GC_LL_MASK) != 0) found |= COTAG_CHAR_LOWER;
  if ((category & U_GC_ND_MASK) != 0) found |= COTAG_CHAR_DIGIT;
  if ((category & U_GC_P_MASK) != 0) found |= COTAG_CHAR_PUNCTUATION;
  if ((category & U_GC_S_MASK) != 0) found |= COTAG_CHAR_SYMBOL;
  if ((category & U_GC_M_MASK) != 0) found |= COTAG_CHAR_MARK;
  if (u_hasBinaryProperty(character, UCHAR_IDEOGRAPHIC) != 0) found |= COTAG_CHAR_IDEOGRAPH;
  if (u_getNumericValue(character) != U_NO_NUMERIC_VALUE) found |= COTAG_CHAR_NUMERAL;
  return found;
}

uint32_t lower_by_icu(uint32_t code_point) {
  return static_cast<uint32_t>(u_tolower(static_cast<UChar32>(code_point)));
}

// 1 when NFC neither changes it nor joins it to what stands before it.
uint32_t is_composed_by_icu(uint32_t code_point) {
  const auto character = static_cast<UChar32>(code_point);
  return u_getIntPropertyValue(character, UCHAR_NFC_QUICK_CHECK) == UNORM_YES &&
                 u_getCombiningClass(character) == 0
             ? 1
             : 0;
}

}  // namespace

uint32_t char_properties(uint32_t code_point) { return remembered<properties_by_icu>(code_point); }
uint32_t char_lower(uint32_t code_point) { return remembered<lower_by_icu>(code_point); }
bool is_always_composed(uint32_t code_point) { return remembered<is_composed_by_icu>(code_point) == 1; }

size_t find_invalid_utf8(std::string_view text) {
  const auto* bytes = reinterpret_cast<const uint8_t*>(text.data());
  for (size_t at = 0; at < text.size();) {
    if (uint64_t eight = 0; at + sizeof eight <= text.size()) {
      std::memcpy(&eight, bytes + at, sizeof eight);
      if ((eight & 0x8080808080808080ULL) == 0) {
        at += sizeof eight;
        continue;
      }
    }
    const auto available = static_cast<int32_t>(std::min<size_t>(U8_MAX_LENGTH, text.size() - at));
    const uint8_t* start = bytes + at;
    int32_t used = 0;
    UChar32 character = 0;
    U8_NEXT(start, used, available, character);
    if (character < 0) return at;
    at += static_cast<size_t>(used);
  }
  return std::string_view::npos;
}

std::optional<std::string> composed_if_different(std::string_view text) {
  // Nothing below U+0300, whose first byte is CC, ever changes.
  const auto may_change = [](char byte) { return static_cast<unsigned char>(byte) >= 0xCC; };
  if (std::none_of(text.begin(), text.end(), may_change)) return std::nullopt;
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* nfc = icu::Normalizer2::getNFCInstance(status);
  if (U_SUCCESS(status) != 0 &&
      nfc->isNormalizedUTF8({text.data(), static_cast<int32_t>(text.size())}, status) != 0)
    return std::nullopt;
  std::string composed;
  icu::StringByteSink<std::string> sink(&composed);
  if (U_SUCCESS(status) != 0) {
    nfc->normalizeUTF8(0, {text.data(), static_cast<int32_t>(text.size())}, sink, nullptr, status);
  }
  if (U_FAILURE(status) != 0) fail(Fault::system, "ICU cannot normalize text: {}", u_errorName(status));
  if (composed == text) return std::nullopt;
  return composed;
}

}  // namespace cotag

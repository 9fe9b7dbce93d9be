#include "engine/text/converter.hpp"

#include <unicode/ucnv.h>
#include <unicode/utf16.h>

#include <array>
#include <cotag/sdk/spelling.hpp>
#include <span>

#include "engine/base/error.hpp"
#include "engine/text/characters.hpp"

namespace cotag {

Converter::Converter(const std::string& encoding) : converter_(nullptr, ucnv_close) {
  UErrorCode status = U_ZERO_ERROR;
  // Python's name for UTF-8 with a mark is the one in wide use that ICU lacks.
  converter_.reset(ucnv_open(ascii_lower(encoding) == "utf-8-sig" ? "utf-8" : encoding.c_str(), &status));
  ucnv_setToUCallBack(converter_.get(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  if (U_FAILURE(status) != 0) {
    fail(Fault::usage,
         "--encoding {} is not known. Give a name such as utf-8, utf-16le, windows-1252, gb18030 or shift_jis.",
         shown(encoding));
  }
}

bool Converter::is_utf8() const { return ucnv_getType(converter_.get()) == UCNV_UTF8; }

bool Converter::convert(std::string_view bytes, bool last, std::string& out) {
  const char* from = bytes.empty() ? "" : bytes.data();
  const char* const end = from + bytes.size();
  std::array<char16_t, 4096> units{};
  for (;;) {
    UErrorCode status = U_ZERO_ERROR;
    char16_t* to = units.data();
    ucnv_toUnicode(converter_.get(), &to, to + units.size(), &from, end, nullptr, static_cast<UBool>(last),
                   &status);
    for (const char16_t unit : std::span(units.data(), to)) {
      const char16_t lead = std::exchange(lead_surrogate_, U16_IS_LEAD(unit) ? unit : 0);
      if ((lead != 0) != U16_IS_TRAIL(unit)) return false;
      if (lead_surrogate_ == 0) sdk::append_utf8(out, lead == 0 ? unit : U16_GET_SUPPLEMENTARY(lead, unit));
    }
    if (status != U_BUFFER_OVERFLOW_ERROR) return U_SUCCESS(status) != 0;
  }
}

}  // namespace cotag

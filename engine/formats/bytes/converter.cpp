#include "engine/formats/bytes/converter.hpp"

#include <unicode/ucnv.h>
#include <unicode/utf16.h>

#include <array>
#include <cotag/sdk/spelling.hpp>
#include <span>

#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag {
namespace {

// "949" for cp949, MS-949, windows-949 and their like; else empty.
std::string code_page(std::string name) {
  std::erase_if(name, [](char byte) { return byte == '-' || byte == '_' || byte == ' '; });
  if (name == "uhc") return "949";
  const size_t number = name.find_first_of("0123456789");
  const bool named = number != npos && has_only(name.substr(number), is_digit) &&
                     is_among(name.substr(0, number), "cp ms mscp win windows xwindows");
  return named ? name.substr(number) : "";
}

// Null for a name that ICU does not know.
UConverter* open_converter(const std::string& name) {
  UErrorCode status = U_ZERO_ERROR;
  UConverter* const opened = ucnv_open(name.c_str(), &status);
  if (status == U_MEMORY_ALLOCATION_ERROR) throw std::bad_alloc();
  ucnv_setToUCallBack(opened, UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  ucnv_setFromUCallBack(opened, UCNV_FROM_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  return opened;
}

}  // namespace

Converter::Converter(const std::string& encoding) : converter_(nullptr, ucnv_close) {
  const std::string name = ascii_lower(encoding);
  const std::string page = code_page(name);
  // To ICU, cp874, cp949 and cp950 are IBM's tables of those numbers, which lack many characters.
  if (!page.empty()) converter_.reset(open_converter("windows-" + page));
  // Python's name for UTF-8 with a mark is the one in wide use that ICU lacks.
  if (!converter_) converter_.reset(open_converter(name == "utf-8-sig" ? "utf-8" : encoding));
  if (!converter_) {
    fail(Fault::usage,
         "--encoding {} is not known. Give a name such as utf-8, utf-16le, windows-1252, gb18030 or shift_jis.",
         shown(encoding));
  }
  if (page.empty()) return;
  std::string end_of_file;
  convert("\x1A", true, end_of_file);
  ucnv_reset(converter_.get());
  swapped_controls_ = end_of_file == "\x1C";
  mu_for_micro_ = is_among(page, "437 860 861 862 863 865");
}

// For the code pages of DOS, ICU has only IBM's tables. They swap three control characters, the Ctrl-Z that
// ends a file among them, and some have the Greek letter for the micro sign.
char16_t Converter::as_microsoft(char16_t unit) const {
  if (mu_for_micro_ && unit == u'\u03BC') return u'\u00B5';
  if (!swapped_controls_) return unit;
  return unit == 0x1C ? 0x1A : unit == 0x7F ? 0x1C : unit == 0x1A ? 0x7F : unit;
}

size_t Converter::encode(std::string_view text, std::string& out) {
  for (size_t at = 0, begin = 0; at < text.size(); begin = at) {
    const uint32_t character = sdk::next_character(text, at);
    std::array<char16_t, 2> units{static_cast<char16_t>(character)};
    if (character > 0xFFFF) units = {U16_LEAD(character), U16_TRAIL(character)};
    // Each swap that reading makes is undone.
    if (mu_for_micro_ && character == u'\u00B5') units[0] = u'\u03BC';
    if (character < 0x80) units[0] = as_microsoft(as_microsoft(units[0]));
    std::array<char, 32> bytes{};
    char* to = bytes.data();
    const char16_t* from = units.data();
    UErrorCode status = U_ZERO_ERROR;
    ucnv_fromUnicode(converter_.get(), &to, to + bytes.size(), &from, from + U16_LENGTH(character), nullptr, 0,
                     &status);
    if (U_FAILURE(status) != 0) return begin;
    out.append(bytes.data(), to);
  }
  return npos;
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
      if (lead_surrogate_ == 0)
        sdk::append_utf8(out, lead == 0 ? as_microsoft(unit) : U16_GET_SUPPLEMENTARY(lead, unit));
    }
    if (status != U_BUFFER_OVERFLOW_ERROR) return U_SUCCESS(status) != 0;
  }
}

}  // namespace cotag

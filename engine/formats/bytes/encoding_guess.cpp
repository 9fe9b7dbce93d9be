#include "engine/formats/bytes/encoding_guess.hpp"

#include <unicode/uscript.h>

#include <array>
#include <bit>

#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/bytes/converter.hpp"

namespace cotag {
namespace {

using namespace std::string_view_literals;

// Icelandic is left out: Turkish in Windows-1254 has the same bytes.
constexpr std::array western_alphabets{
    U"áâäçéëíîóôöúüß"sv,  // the same in the Central European and Turkish code pages
    U"àâçéèêëîïôùûüÿœ"sv, U"áéíñóúüïç"sv, U"àáâãçéêíóôõúü"sv, U"àèéìòóù"sv,
    U"àçéèíïòóúü"sv,      U"åäöéü"sv,     U"åæøé"sv,          U"àáéèëïñóöü"sv,
};
constexpr std::u32string_view western_symbols = U"\u00A0¡¢£¥§©«®°±²´µ·»¼½¾¿×÷ºª€…‘’“”„•–—™";
constexpr std::u32string_view symbols_within_words = U"\u00A0´·…’–—";

uint32_t languages_with(uint32_t letter) {
  uint32_t languages = 0;
  for (size_t index = 0; index < western_alphabets.size(); ++index) {
    if (western_alphabets[index].find(char_lower(letter)) != npos) languages |= 1U << index;
  }
  return languages;
}

struct Candidate {
  const char* name;
  UScriptCode script;
  // In a multibyte encoding, the first bytes of its everyday characters.
  unsigned char first_common = 0;
  unsigned char last_common = 0;
};

constexpr std::array<Candidate, 17> candidates{{
    {"windows-1252", USCRIPT_LATIN},
    {"windows-1250", USCRIPT_LATIN},
    {"windows-1254", USCRIPT_LATIN},
    {"macintosh", USCRIPT_LATIN},
    {"windows-1257", USCRIPT_LATIN},
    {"cp850", USCRIPT_LATIN},
    {"cp949", USCRIPT_HANGUL, 0xB0, 0xC8},  // EUC-KR and the syllables that it lacks
    {"gb18030", USCRIPT_HAN, 0xB0, 0xD7},
    {"big5", USCRIPT_HAN, 0xA4, 0xC6},
    {"shift_jis", USCRIPT_HAN, 0x82, 0x98},
    {"euc-jp", USCRIPT_HAN, 0xA4, 0xCF},
    {"windows-1251", USCRIPT_CYRILLIC},
    {"koi8-r", USCRIPT_CYRILLIC},
    {"windows-1253", USCRIPT_GREEK},
    {"windows-1255", USCRIPT_HEBREW},
    {"windows-1256", USCRIPT_ARABIC},
    {"windows-874", USCRIPT_THAI},
}};

// The share of the characters beyond ASCII that a word in this script would not have where they stand.
double odd_characters(std::string_view text, UScriptCode script) {
  double odd = 0;
  double all = 0;
  uint32_t before = ' ';
  uint32_t run = 0;
  for (size_t at = 0; at < text.size();) {
    const uint32_t character = sdk::next_character(text, at);
    const uint32_t previous = std::exchange(before, character);
    run = character < 0x80 ? 0 : run + 1;
    if (run == 0) continue;
    ++all;
    const uint32_t found = char_properties(character);
    const bool after_letter = (char_properties(previous) & COTAG_CHAR_LETTER) != 0;
    const bool by_ascii = (previous < 0x80 && after_letter) || (at < text.size() && is_letter(text[at]));
    const bool kana = script == USCRIPT_HAN && character >= 0x3040 && character <= 0x30FF;
    if ((found & (COTAG_CHAR_LETTER | COTAG_CHAR_MARK)) == 0) {
      odd += character < 0xA0 || (after_letter && character < 0x3000) ? 1 : 0;
    } else if (!kana) {
      const bool late_capital = (found & COTAG_CHAR_UPPER) != 0 && after_letter;
      const bool foreign = uscript_hasScript(static_cast<UChar32>(character), script) == 0;
      odd += late_capital || foreign || (script == USCRIPT_LATIN ? run > 2 : by_ascii) ? 1 : 0;
    }
  }
  return odd / std::max(all, 1.0);
}

// The share of two-byte characters that are rare ones. Leads just under the common ones are punctuation.
double rare_characters(std::string_view bytes, const Candidate& candidate) {
  double rare = 0;
  double all = 0;
  for (size_t at = 0; candidate.first_common != 0 && at < bytes.size(); ++at) {
    if (!is_beyond_ascii(bytes[at])) continue;
    const auto lead = static_cast<unsigned char>(bytes[at++]);
    const bool punctuation = lead == 0x81 || (lead >= 0xA1 && lead <= 0xA3);
    rare += !punctuation && (lead < candidate.first_common || lead > candidate.last_common) ? 1 : 0;
    ++all;
  }
  return rare / std::max(all, 1.0);
}

std::string_view first_odd_word(std::string_view text) {
  for (const std::string_view word : split_at_blanks(text)) {
    if (has_any(word, is_beyond_ascii)) return clipped(word, 24);
  }
  return {};
}

}  // namespace

std::string marked_encoding(std::string_view head) {
  if (head.starts_with(byte_order_mark)) return "UTF-8";
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
  return head.starts_with("\x84\x31\x95\x33") ? "gb18030" : "";
}

std::string wide_encoding(std::string_view head) {
  head = head.substr(0, 4096);
  std::array<size_t, 4> zeros{};
  for (size_t at = 0; at < head.size(); ++at) zeros[at % 4] += head[at] == 0 ? 1 : 0;
  const size_t quarter = head.size() / 4;
  const size_t even = zeros[0] + zeros[2];
  const size_t odd = zeros[1] + zeros[3];
  if (even + odd < std::max<size_t>(2, quarter / 8) || even + odd == head.size()) return "";
  if (zeros[3] == quarter && zeros[2] > quarter / 2) return "UTF-32LE";
  if (zeros[0] >= quarter && zeros[1] > quarter / 2) return "UTF-32BE";
  return odd > 4 * even ? "UTF-16LE" : even > 4 * odd ? "UTF-16BE" : "";
}

std::string escaped_encoding(std::string_view bytes) {
  const size_t at = bytes.find("\x1B$");
  if (at == npos || has_any(bytes, is_beyond_ascii)) return "";
  const std::string_view set = bytes.substr(at + 2);
  if (set.starts_with(")C")) return "ISO-2022-KR";
  if (set.starts_with(")A") || set.starts_with(")G")) return "ISO-2022-CN";
  return set.starts_with('B') || set.starts_with('@') ? "ISO-2022-JP"
         : set.starts_with("(D")                      ? "ISO-2022-JP-2"
                                                      : "";
}

std::optional<std::string> ungarbled(std::string_view text) {
  if (!has_any(text, is_beyond_ascii)) return std::nullopt;
  static const std::u32string characters = [] {
    std::string bytes;
    for (int byte = 0; byte < 256; ++byte) bytes += static_cast<char>(byte);
    std::string decoded;
    Converter("windows-1252").convert(bytes, true, decoded);
    return code_points(decoded);
  }();
  std::string bytes;
  for (const char32_t character : code_points(text)) {
    const size_t byte = characters.find(character);
    if (byte == npos) return std::nullopt;
    bytes += static_cast<char>(byte);
  }
  return find_invalid_utf8(bytes) == npos ? std::optional(bytes) : std::nullopt;
}

bool is_cut_character(std::string_view bytes) {
  if (bytes.empty() || !std::all_of(bytes.begin() + 1, bytes.end(), is_continuation)) return false;
  const auto length = static_cast<size_t>(std::countl_one(static_cast<unsigned char>(bytes[0])));
  return bytes.size() < length && length <= 4;
}

std::string binary_kind(std::string_view head) {
  if (head.starts_with("PK\3\4")) {
    return "a zip archive, and no .docx, .odt, .xlsx or .ods. Unpack it, and give the folder";
  }
  if (head.starts_with("\xD0\xCF\x11\xE0"))
    return "an Excel or Word file of the old kind, or one with a password. Save it as .xlsx, .docx, CSV or "
           "plain text";
  if (head.starts_with("%PDF-") || head.starts_with("{\\rtf"))
    return "a PDF or RTF document. Save it as plain text";
  if (head.starts_with("\x1F\x8B")) return "compressed twice. Decompress it once";
  if (head.size() > 262 && head.substr(257, 5) == "ustar" && has(head.substr(0, 257), '\0')) {
    return "a tar archive. Unpack it and give the folder";
  }
  return "";
}

size_t WesternEvidence::weigh(std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    const size_t start = at;
    const uint32_t character = sdk::next_character(text, at);
    const bool symbol = character >= 0x80 && western_symbols.find(character) != npos;
    const bool accent = character >= 0x80 && !symbol;
    const bool letter = accent || is_letter(text[start]);
    if (accent) languages_ &= languages_with(character);
    accents_in_a_row_ = accent ? accents_in_a_row_ + 1 : 0;
    if (languages_ == 0 || accents_in_a_row_ > 2 || (letter && after_inner_symbol_)) return start;
    after_inner_symbol_ = symbol && after_letter_ && symbols_within_words.find(character) == npos;
    after_letter_ = letter;
  }
  return npos;
}

std::string likely_encodings(std::string_view bytes) {
  std::vector<std::pair<double, std::string>> readings;
  bytes = bytes.substr(0, 16384);
  for (const Candidate& candidate : candidates) {
    std::string text;
    if (!Converter(candidate.name).convert(bytes, false, text)) continue;
    // That bytes pair up as a multibyte encoding wants is evidence in itself.
    const double oddness =
        odd_characters(text, candidate.script) + rare_characters(bytes, candidate) -
        (candidate.first_common != 0 ? 0.05 : 0) +
        (&candidate == candidates.data() && WesternEvidence().weigh(text) != npos ? 0.01 : 0);
    readings.emplace_back(oddness, candidate.name + (" (" + shown(first_odd_word(text)) + ")"));
  }
  std::ranges::stable_sort(readings, {}, [](const auto& reading) { return reading.first; });
  std::vector<std::string> best;
  for (size_t index = 0; index < std::min<size_t>(readings.size(), 4); ++index)
    best.push_back(readings[index].second);
  return join(best, ", ");
}

}  // namespace cotag

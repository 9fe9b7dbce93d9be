#include "engine/core/text/splitting/sentence_rules.hpp"

#include <unicode/uchar.h>
#include <unicode/uscript.h>

#include <cotag/sdk/spelling.hpp>

#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

UChar32 first_code(std::string_view text) {
  size_t at = 0;
  return text.empty() ? 0 : static_cast<UChar32>(sdk::next_character(text, at));
}

// The last letter, if one is near the end.
UChar32 last_letter(std::string_view text) {
  constexpr int farthest = 12;
  for (int passed = 0; !text.empty() && passed < farthest; ++passed) {
    const std::string_view last = final_character(text);
    if (u_isalpha(first_code(last)) != 0) return first_code(last);
    text.remove_suffix(last.size());
  }
  return 0;
}

bool is_wide(UChar32 character) {
  const int width = u_getIntPropertyValue(character, UCHAR_EAST_ASIAN_WIDTH);
  return width == U_EA_WIDE || width == U_EA_FULLWIDTH;
}

bool is_quote(std::string_view word) {
  return u_hasBinaryProperty(first_code(word), UCHAR_QUOTATION_MARK) != 0 && !holds_letter(word);
}

// Of the first letter, unless a mark that may end a sentence comes before it.
uint32_t first_letter_properties(std::string_view text) {
  text = clipped(text, 32);
  for (size_t at = 0; at < text.size() && !has(".!?", text[at]);) {
    if (const uint32_t found = char_properties(sdk::next_character(text, at)); (found & COTAG_CHAR_LETTER) != 0)
      return found;
  }
  return 0;
}

}  // namespace

bool is_unseen(uint32_t character) {
  return character == 0x200B || character == 0xFEFF ||
         (character > 0x600 && u_hasBinaryProperty(static_cast<UChar32>(character), UCHAR_BIDI_CONTROL) != 0);
}

bool is_typed_stop(std::string_view before, std::string_view mark) {
  if (!is_among(mark, ": :: ; \u037E | || ፡፡")) return false;
  const UChar32 letter = last_letter(before);
  if (letter < 0x370) return false;
  UErrorCode ignored = U_ZERO_ERROR;
  const UScriptCode script = uscript_getScript(letter, &ignored);
  if (mark[0] == '|') return uscript_hasScript(U'।', script) != 0;
  if (mark == ":") return script == USCRIPT_ARMENIAN && !holds_digit(final_character(before));
  return script == (mark == "::" || mark == "፡፡" ? USCRIPT_ETHIOPIC : USCRIPT_GREEK);
}

std::string_view gap_between_sentences(std::string_view text) {
  const UChar32 letter = last_letter(text);
  return text.empty() || final_character(text) == "。" ||
                 (is_wide(letter) && is_unspaced(static_cast<uint32_t>(letter)))
             ? ""
             : " ";
}

bool SentenceRules::is_stop(std::string_view word) const {
  const bool is_word = (first_properties(word) & (COTAG_CHAR_LETTER | COTAG_CHAR_DIGIT)) != 0;
  if (!is_word &&
      (is_final_mark(word) || is_among(word, "… ……") || is_typed_stop({text_.data(), word.data()}, word)))
    return habits_.non_stops.empty() || !habits_.non_stops.contains(habit_key(word));
  return !habits_.stops.empty() && word.size() <= Habits::longest_word &&
         habits_.stops.contains(habit_key(word));
}

// Languages turn their quotation marks either way, so what a mark touches says more than its shape.
bool SentenceRules::closes(std::string_view word, bool after_gap) const {
  const uint32_t category = U_GET_GC_MASK(first_code(word));
  if ((category & (U_GC_PE_MASK | U_GC_PS_MASK)) != 0) return (category & U_GC_PE_MASK) != 0;
  if (!is_quote(word)) return false;
  if (!after_gap && !before_.empty()) return (category & U_GC_PI_MASK) == 0 || !is_wide(first_code(before_));
  const std::string_view rest(word.data() + word.size(), text_.data() + text_.size());
  const bool stands_alone = rest.empty() || u_isUWhiteSpace(first_code(rest)) != 0;
  if (is_pause_mark(clipped(strip_blanks(clipped(rest, 2)), 1)))
    return !quote_.empty() || stop_.empty() || stands_alone;
  return stands_alone && (!quote_.empty() || (category & U_GC_PF_MASK) != 0) && (word != "«" || quote_ == "»");
}

// Names may have capitals in a text whose sentences have none.
bool SentenceRules::has_capitals() {
  if (has_capitals_) return *has_capitals_;
  int lead = 0;
  const auto vote = [&](size_t at) {
    const uint32_t found = first_letter_properties(text_.substr(at));
    lead += (found & COTAG_CHAR_LOWER) != 0 ? -1 : (found & COTAG_CHAR_UPPER) != 0 ? 1 : 0;
  };
  vote(0);
  const bool starts_small = lead < 0;
  for (size_t at = 0; starts_small && (at = text_.find(". ", at)) != npos;) vote(at += 2);
  return has_capitals_.emplace(!habits_.small_starts && lead >= 0);
}

bool SentenceRules::may_open(std::string_view word, bool after_gap) {
  if (!after_gap && !is_beyond_ascii(stop_.back()) && stop_[0] != '|' &&
      (stop_ == "." || !gap_between_sentences({text_.data(), word.data()}).empty()))
    return false;
  if (is_pause_mark(word) || (first_properties(word) & COTAG_CHAR_MARK) != 0) return false;
  const bool is_closed = before_.data() != stop_.data();
  // In 「…。」と言った the sentence goes on, and no capital shows it.
  if (is_closed && !after_gap && u_getIntPropertyValue(first_code(word), UCHAR_SCRIPT) == USCRIPT_HIRAGANA &&
      is_among(word.substr(0, 3), "と っ"))
    return false;
  const uint32_t letter = first_letter_properties({word.data(), text_.data() + text_.size()});
  if (stop_.starts_with("…") || stop_.ends_with("..")) return after_gap && (letter & COTAG_CHAR_UPPER) != 0;
  if ((letter & COTAG_CHAR_LOWER) == 0) return true;
  // Speech may be marked by a dash before it, or by one after it.
  const bool is_dash = u_hasBinaryProperty(first_code(word), UCHAR_DASH) != 0 ||
                       u_hasBinaryProperty(first_code({start_, word.data()}), UCHAR_DASH) != 0;
  // As in "on the 12. of May".
  const std::string_view ahead(text_.data(), stop_.data());
  const size_t digits = ahead.size() - (ahead.find_last_not_of("0123456789") + 1);
  if (stop_ == "." && (digits == 1 || digits == 2)) return false;
  if (stop_.ends_with('.') || is_closed || is_dash)
    return !has_capitals() && (stop_.ends_with('.') || !is_closed);
  return true;
}

bool SentenceRules::opens_sentence(std::string_view word) {
  // Most words are plain letters, in the middle of a sentence.
  if (stop_.empty() && is_letter(word[0]) && habits_.stops.empty()) return std::exchange(before_, word).empty();
  const bool after_gap = before_.empty() || word.data() > before_.data() + before_.size();
  const bool is_mark = (first_properties(word) & (COTAG_CHAR_LETTER | COTAG_CHAR_DIGIT)) == 0;
  const bool is_closing = is_mark && closes(word, after_gap);
  if (is_mark && is_quote(word)) quote_ = is_closing ? "" : word;
  const bool stops = (is_mark || !habits_.stops.empty()) && is_stop(word);
  const bool goes_on = is_closing || (stops && is_mark);
  const bool opens = before_.empty() || (!stop_.empty() && !goes_on && may_open(word, after_gap));
  if (opens) start_ = word.data();
  if (!is_closing || stops) stop_ = stops && !opens ? word : "";
  before_ = word;
  return opens;
}

}  // namespace cotag

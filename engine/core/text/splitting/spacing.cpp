#include "engine/core/text/splitting/spacing.hpp"

#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/core/text/splitting/english.hpp"
#include "engine/core/text/splitting/sentence_rules.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

constexpr uint32_t part_of_a_word = COTAG_CHAR_LETTER | COTAG_CHAR_MARK | COTAG_CHAR_DIGIT;

// French sets a space before these even when raw.
bool may_follow_a_space(std::string_view mark) { return is_among(mark, "? ! : ;"); }

bool is_quote_or_bracket(std::string_view mark) { return mark == "\"" || mark == "'" || is_closing_mark(mark); }

bool has_clinging_mark(std::string_view word, std::string_view next) {
  // A shorter word before a period is likely to be an abbreviation, which keeps it in tokenized text too.
  constexpr size_t shortest_plain_word = 4;
  std::string_view body = word;
  while (body.size() > 1 && is_quote_or_bracket(final_character(body)))
    body.remove_suffix(final_character(body).size());
  const std::string_view mark = final_character(body);
  body.remove_suffix(mark.size());
  if (!is_pause_mark(mark) || mark == ":" || mark == ";") return false;
  const bool after_quote = count_characters(body) > 2 && is_quote_or_bracket(final_character(body));
  if ((last_properties(body) & part_of_a_word) == 0 && !after_quote) return false;
  const bool may_open_sentence =
      (first_properties(next) & (COTAG_CHAR_LETTER | COTAG_CHAR_LOWER)) == COTAG_CHAR_LETTER;
  return mark != "." || next.empty() ||
         (may_open_sentence && count_characters(body) >= shortest_plain_word && !has(body, '.') &&
          (first_properties(body) & COTAG_CHAR_UPPER) == 0);
}

}  // namespace

void Spacing::add_line(std::string_view line) {
  std::string seen;
  for (size_t at = 0, begin = 0; at < line.size(); begin = at) {
    if (!is_unseen(sdk::next_character(line, at)) || !current_rules_) seen += line.substr(begin, at - begin);
  }
  add_line(split_at_blanks(with_plain_spaces(seen), 10'000));
}

void Spacing::add_line(std::span<const std::string_view> words) {
  // In usual words. Among others a long stretch may be a compound, and alone on its line it is a sentence.
  const double longest_word = words.size() == 1 ? 2.5 : 4;
  for (size_t index = 0; index < words.size(); ++index) {
    const std::string_view word = words[index];
    if (word.empty() || has_only(word, is_letter)) continue;
    const size_t apostrophe = std::min(word.find('\''), word.find("’"));
    const std::string_view last = final_character(word);
    if (current_rules_ && is_among(word, "। ॥ ။ ។ ۔ ؟ ։ ።")) {
      // Many set a space before these, and a line that goes on after one is no single sentence.
      ++(index + 1 < words.size() && holds_letter(words[index + 1]) ? clinging_ : lesser_apart_);
    } else if (current_rules_ && word != last &&
               (word.ends_with("፡፡") || is_typed_stop(word.substr(0, word.size() - last.size()), last))) {
      clinging_ += holds_letter(word) ? 2 : 0;
    } else if (current_rules_ && is_among(word, "? !") && index + 1 < words.size()) {
      ++lesser_apart_;
    } else if (is_pause_mark(word) && word != ":" && word != ";") {
      apart_ += may_follow_a_space(word) ? 1 : 2;
    } else if (has_clinging_mark(word, index + 1 < words.size() ? words[index + 1] : "")) {
      clinging_ += 2;
    } else if (const double length = unspaced_words(word); length > 0) {
      ++(length >= longest_word ? long_stretches_ : short_stretches_);
    } else if (apostrophe != npos) {
      const bool negation = apostrophe == 1 && count_characters(word) == english::negation.size() &&
                            word.front() == english::negation.front() &&
                            word.back() == english::negation.back();
      ++(apostrophe == 0 || word.ends_with('\'') || negation ? lesser_apart_ : lesser_clinging_);
    } else if (word.size() == 1) {
      lesser_apart_ += has("\"():;", word[0]) ? 1 : 0;
    } else if ((has("\"(", word[0]) && (first_properties(word.substr(1)) & COTAG_CHAR_LETTER) != 0) ||
               (has("\"):;", word.back()) && (last_properties(word.substr(0, word.size() - 1)) &
                                              (COTAG_CHAR_LETTER | COTAG_CHAR_MARK)) != 0)) {
      ++lesser_clinging_;
    }
  }
}

std::optional<bool> Spacing::is_raw() const {
  // Segmented Thai has a long compound now and then, and often no punctuation to outweigh it.
  constexpr size_t words_to_a_compound = 8;
  const size_t clinging =
      clinging_ + (long_stretches_ * words_to_a_compound > short_stretches_ ? 2 * long_stretches_ : 0);
  if (clinging != apart_) return clinging > apart_;
  if (lesser_clinging_ != lesser_apart_) return lesser_clinging_ > lesser_apart_;
  if (short_stretches_ >= words_to_a_compound) return false;
  return std::nullopt;
}

bool is_ragged(std::span<const std::string_view> lines) {
  size_t breaks = 0;
  size_t inside = 0;
  size_t after_stops = 0;
  size_t capitals = 0;
  for (size_t index = 0; index + 1 < lines.size(); ++index) {
    const std::string_view last = final_character(strip_blanks(lines[index]));
    const uint32_t next = first_properties(strip_blanks(lines[index + 1]));
    if (last.empty() || (next & COTAG_CHAR_LETTER) == 0) continue;
    ++breaks;
    const bool is_small = (next & COTAG_CHAR_LOWER) != 0;
    inside += is_small && !is_final_mark(last) ? 1 : 0;
    after_stops += is_final_mark(last) ? 1 : 0;
    capitals += is_final_mark(last) && (next & COTAG_CHAR_UPPER) != 0 ? 1 : 0;
  }
  // People who type a message a line without capitals leave them out after a full stop too.
  return inside >= 3 && 3 * inside >= breaks && capitals > 0 && 5 * capitals >= 4 * after_stops;
}

size_t wrapping_width(std::span<const std::string_view> lines, bool current_rules) {
  // From a newspaper's column to a wide terminal.
  constexpr size_t narrowest = 30;
  constexpr size_t widest = 132;
  // A wrapped line falls short of the width by one word at most.
  constexpr double least_full_line = 0.75;
  // Other breaks fall before a capital or after a full stop.
  constexpr size_t breaks_to_a_plain_one = 5;
  std::vector<size_t> lengths;
  for (const std::string_view line : lines) {
    if (!strip_blanks(line).empty()) lengths.push_back(count_characters(line));
  }
  if (lengths.size() < 2) return 0;
  std::sort(lengths.begin(), lengths.end());
  // One line in twenty may be longer, for an address that could not be broken.
  const size_t width = lengths[lengths.size() * 19 / 20];
  const auto is_ideographic = [](std::string_view line) {
    return !line.empty() && gap_between_sentences(line).empty();
  };
  const bool has_wide_letters =
      current_rules && 2 * static_cast<size_t>(std::ranges::count_if(lines, is_ideographic)) > lengths.size();
  if ((has_wide_letters ? 3 * width : width) < narrowest || width > widest) return 0;
  size_t breaks = 0;
  size_t full = 0;
  size_t plain = 0;
  for (size_t index = 0; index + 1 < lines.size(); ++index) {
    const std::string_view line = strip_blanks(lines[index]);
    const std::string_view next = strip_blanks(lines[index + 1]);
    if (line.empty() || next.empty()) continue;
    ++breaks;
    if (static_cast<double>(count_characters(line)) < least_full_line * static_cast<double>(width)) continue;
    ++full;
    const std::string_view last = final_character(line);
    const bool open = (is_pause_mark(last) && !is_final_mark(last) && !may_follow_a_space(last)) ||
                      (first_properties(last) & (COTAG_CHAR_LETTER | COTAG_CHAR_MARK)) != 0;
    plain +=
        open && (first_properties(next) & (COTAG_CHAR_LETTER | COTAG_CHAR_UPPER)) == COTAG_CHAR_LETTER ? 1 : 0;
  }
  // In a script without capitals or full stops every break looks plain, so most lines must be full too.
  return plain > 0 && plain * breaks_to_a_plain_one >= breaks && full * 2 > breaks ? width : 0;
}

}  // namespace cotag

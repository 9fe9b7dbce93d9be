#include "engine/text/spacing.hpp"

#include <array>

#include "engine/text/characters.hpp"
#include "engine/text/unicode.hpp"

namespace cotag {
namespace {

// The comma and the full stop of several scripts. French sets a space before most other marks even when raw.
constexpr std::string_view stops = ", . ， 。 、 ، ۔ । ። ։ ！ ？";

std::string_view last_character(std::string_view word) {
  return word.substr(clipped(word, word.size() - 1).size());
}

// Roughly in thirds of a word: an ideograph says as much as three Thai letters.
size_t unspaced_length(std::string_view word) {
  size_t length = 0;
  for (size_t at = 0; at < word.size();) {
    const uint32_t character = sdk::next_character(word, at);
    if (is_unspaced(character)) length += character >= 0x3000 ? 3 : 1;
  }
  return length;
}

bool has_clinging_mark(std::string_view word, bool ends_line, bool before_capital) {
  std::string_view body = word;
  while (body.size() > 1 && is_among(last_character(body), "\" ' ) ” ’ » 」"))
    body.remove_suffix(last_character(body).size());
  const std::string_view mark = last_character(body);
  body.remove_suffix(mark.size());
  if (!is_among(mark, stops) && mark != "?" && mark != "!") return false;
  const bool after_word =
      (last_properties(body) & (COTAG_CHAR_LETTER | COTAG_CHAR_MARK | COTAG_CHAR_DIGIT)) != 0;
  if (!after_word && !(body.size() > 2 && is_among(last_character(body), "\" ) ” »"))) return false;
  // Tokenized text keeps the period of an abbreviation.
  return mark != "." || ends_line ||
         (before_capital && body.size() > 3 && !has(body, '.') && !is_upper(body[0]));
}

}  // namespace

void Spacing::add_line(std::string_view line) { add_line(split_at_blanks(with_plain_spaces(line), 10'000)); }

void Spacing::add_line(std::span<const std::string_view> words) {
  for (size_t index = 0; index < words.size(); ++index) {
    const std::string_view word = words[index];
    if (word.empty() || has_only(word, is_letter)) continue;
    const bool last = index + 1 == words.size();
    if (is_among(word, stops)) {
      apart_ += 2;
    } else if (word == "?" || word == "!") {
      ++apart_;
    } else if (has_clinging_mark(word, last,
                                 !last && (first_properties(words[index + 1]) & COTAG_CHAR_UPPER) != 0) ||
               unspaced_length(word) >= (words.size() == 1 ? 15 : 24)) {
      clinging_ += 2;
    } else if (const size_t apostrophe = std::min(word.find('\''), word.find("’")); apostrophe != npos) {
      ++(apostrophe == 0 || word.ends_with('\'') || is_among(word, "n't n’t") ? lesser_apart_
                                                                              : lesser_clinging_);
    } else if (word.size() == 1) {
      lesser_apart_ += has("\"():;", word[0]) ? 1 : 0;
    } else {
      lesser_clinging_ += (has("\"(", word[0]) && is_letter(word[1])) ||
                                  (has("\"):;", word.back()) && is_letter(word[word.size() - 2]))
                              ? 1
                              : 0;
    }
  }
}

std::optional<bool> Spacing::is_raw() const {
  if (clinging_ != apart_) return clinging_ > apart_;
  if (lesser_clinging_ != lesser_apart_) return lesser_clinging_ > lesser_apart_;
  return std::nullopt;
}

size_t wrapping_width(std::span<const std::string_view> lines) {
  std::vector<size_t> lengths;
  for (const std::string_view line : lines) {
    if (!strip_blanks(line).empty()) lengths.push_back(count_characters(line));
  }
  if (lengths.size() < 2) return 0;
  std::sort(lengths.begin(), lengths.end());
  const size_t width = lengths[lengths.size() * 19 / 20];
  if (width < 30 || width > 132) return 0;
  size_t pairs = 0;
  size_t broken = 0;
  for (size_t index = 0; index + 1 < lines.size(); ++index) {
    const std::string_view line = strip_blanks(lines[index]);
    const std::string_view next = strip_blanks(lines[index + 1]);
    if (line.empty() || next.empty()) continue;
    ++pairs;
    const bool open = line.back() == ',' || (last_properties(line) & COTAG_CHAR_LETTER) != 0;
    const bool goes_on =
        (first_properties(next) & COTAG_CHAR_LETTER) != 0 && (first_properties(next) & COTAG_CHAR_UPPER) == 0;
    if (open && goes_on && count_characters(line) * 4 >= width * 3) ++broken;
  }
  return broken > 0 && broken * 5 >= pairs ? width : 0;
}

}  // namespace cotag

// The word features of Bikel and others 1997, and one for each part of a name in a script without capitals.
// A name class and a feature make a state, so each type of name has its own prefix, suffix and transliteration.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "name_structure.hpp"

namespace cotag::nymble {

inline constexpr uint32_t part_lengths = 4;  // one to three characters, and more

// Stored in models.
enum Feature : uint8_t {
  two_digit_number,
  four_digit_number,
  digit_and_letter,
  digit_and_dash,
  digit_and_slash,
  digit_and_comma,
  digit_and_period,
  other_number,
  all_capitals,
  capital_and_period,
  first_word,  // takes the place of initial_capital where a sentence starts
  initial_capital,
  lower_case,
  other_word,
  name_part,
  feature_count = name_part + (plain + 1) * part_lengths,
  end_of_class = feature_count,
};

inline Feature number_feature(const Spelling& word) {
  if (word.is_all(COTAG_CHAR_DIGIT) && word.length() == 2) return two_digit_number;
  if (word.is_all(COTAG_CHAR_DIGIT) && word.length() == 4) return four_digit_number;
  if (word.has(COTAG_CHAR_LETTER)) return digit_and_letter;
  const auto has = [&](char mark) { return word.word().find(mark) != std::string_view::npos; };
  if (has('-')) return digit_and_dash;
  if (has('/')) return digit_and_slash;
  if (has(',')) return digit_and_comma;
  return has('.') ? digit_and_period : other_number;
}

inline Feature feature_of(const Spelling& word, const NameStructure& structure,
                          std::optional<bool> held_out_name = std::nullopt) {
  if (word.has(COTAG_CHAR_DIGIT)) return number_feature(word);
  if (word.capitalized()) {
    if (word.length() == 2 && word.character(1) == '.') return capital_and_period;
    return word.has(COTAG_CHAR_LOWER) ? initial_capital : all_capitals;
  }
  if (!is_caseless(word))
    return word.length() > 0 && (word.properties(0) & COTAG_CHAR_LOWER) != 0 ? lower_case : other_word;
  const size_t length = std::min<size_t>(word.length(), part_lengths);
  return static_cast<Feature>(name_part + structure.part_of(word, held_out_name) * part_lengths + length - 1);
}

// The paper's <w, f>. The word is in lower case, since the feature tells its capitals.
struct Token {
  static constexpr uint32_t unknown = 0;
  static constexpr uint32_t features = feature_count + 1;

  uint32_t word = unknown;
  Feature feature = end_of_class;

  static Token from_key(uint32_t key) { return {key / features, static_cast<Feature>(key % features)}; }
  uint32_t key() const { return word * features + feature; }
  Token as_first() const { return {word, feature == initial_capital ? first_word : feature}; }
};

inline constexpr Token end_token{};

}  // namespace cotag::nymble

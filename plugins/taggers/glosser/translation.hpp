// A free translation, as words that glosses can be compared with.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "plugins/taggers/glosser/inventory.hpp"
#include "plugins/taggers/glosser/stretches.hpp"

namespace cotag::glosser {

// Runs of letters. An ideograph is a word by itself.
inline std::vector<Letters> words_in(Unicode unicode, std::string_view text) {
  std::vector<Letters> words;
  bool goes_on = false;
  for (size_t at = 0; at < text.size();) {
    const uint32_t letter = next_character(text, at);
    const uint32_t properties = unicode.properties(letter);
    const bool belongs = (properties & (COTAG_CHAR_LETTER | COTAG_CHAR_MARK | COTAG_CHAR_DIGIT)) != 0;
    const bool stands_alone = (properties & COTAG_CHAR_IDEOGRAPH) != 0;
    if (belongs && (!goes_on || stands_alone)) words.emplace_back();
    if (belongs) words.back().push_back(letter);
    goes_on = belongs && !stands_alone;
  }
  return words;
}

// The forms of one word mostly start alike.
inline uint64_t sense_of(LettersView word) { return key_of(word.substr(0, 4)); }

struct Translation {
  struct Word {
    Letters written;
    Letters letters;
    uint64_t key;
    uint64_t sense;
    uint64_t start;  // its first three letters, which are all of a short gloss
  };

  Translation(Unicode unicode, std::string_view text) {
    // The rest of a longer one says little of any one word.
    constexpr size_t most_words = 100;
    for (const Letters& written : words_in(unicode, text)) {
      const Letters letters = in_lower_case(unicode, written);
      if (words.size() == most_words) break;
      words.push_back(
          {written, letters, key_of(letters), sense_of(letters), key_of(LettersView(letters).substr(0, 3))});
      keys.push_back(words.back().key);
    }

    std::sort(keys.begin(), keys.end());
    keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  }

  static bool matches(const Word& word, uint64_t sense) { return word.sense == sense || word.start == sense; }
  // How many of these it has.
  size_t count(const std::vector<uint64_t>& senses) const {
    return static_cast<size_t>(std::count_if(senses.begin(), senses.end(), [&](uint64_t sense) {
      return std::any_of(words.begin(), words.end(), [&](const Word& word) { return matches(word, sense); });
    }));
  }

  std::vector<Word> words;

  std::vector<uint64_t> keys;  // of the different ones
};

}  // namespace cotag::glosser

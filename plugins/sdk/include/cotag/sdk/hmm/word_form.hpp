// What the tables of a hidden Markov model know a word by.
#pragma once

#include <algorithm>
#include <cotag/sdk/spelling.hpp>
#include <cotag/sdk/string_table.hpp>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace cotag::sdk::hmm {

enum WordKind : uint8_t { with_digits, without_letters, lower_case, capitalized, upper_case };
inline constexpr uint32_t word_kinds = 5;

// Reuse one for many words.
class WordForm {
 public:
  explicit WordForm(Unicode unicode) : spelling_(unicode) {}

  void assign(std::string_view word) {
    spelling_.assign(word);
    key = folded_key = stable_hash(word);
    if (spelling_.has(COTAG_CHAR_UPPER | COTAG_CHAR_DIGIT)) {
      spelling_.fold(text_);
      folded_key = stable_hash(text_);
    }
    if (spelling_.has(COTAG_CHAR_DIGIT)) {
      kind = with_digits;
    } else if (!spelling_.has(COTAG_CHAR_LETTER)) {
      kind = without_letters;
    } else if (!spelling_.has(COTAG_CHAR_UPPER)) {
      kind = lower_case;
    } else {
      kind = spelling_.has(COTAG_CHAR_LOWER) ? capitalized : upper_case;
    }
  }

  const Spelling& spelling() const { return spelling_; }

  // Short words are told apart by their length too.
  uint64_t shape_key() {
    spelling_.shape(text_);
    return combine(stable_hash(text_), std::min<size_t>(spelling_.length(), 4));
  }

  uint64_t key = 0;
  uint64_t folded_key = 0;
  WordKind kind = lower_case;

 private:
  Spelling spelling_;
  std::string text_;
};

}  // namespace cotag::sdk::hmm

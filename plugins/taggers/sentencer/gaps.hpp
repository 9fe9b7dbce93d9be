// What speaks for a sentence's start before a word: the words on both sides, and the marks that are open.
#pragma once

#include <algorithm>
#include <array>
#include <cotag/sdk/fields.hpp>
#include <cotag/sdk/sentences.hpp>
#include <cotag/sdk/spelling.hpp>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "plugins/sdk/learning/feature_rows.hpp"

namespace cotag::sentencer {

using namespace sdk;

// A word has a say on the gaps from this many words before it to this many after it.
inline constexpr size_t reach = 3;

// The hashes are of the word in lower case, with every digit as 0.
struct Word {
  // `spelling` only lends its buffers.
  static Word of(Spelling& spelling, std::string_view unit) {
    const auto hash = [](std::string_view each) { return static_cast<uint32_t>(stable_hash(each)) | 1U; };
    Word word{.spaced = unit.starts_with(' '),
              .by_rule = field_of(unit, "rule") == "start",
              .opens_paragraph = field_of(unit, "paragraph") == "start"};
    const std::string_view written = word_of(unit).substr(word.spaced ? 1 : 0);
    spelling.assign(written);
    std::string shape;
    spelling.shape(shape);
    word.shape = hash(shape);
    word.capital = spelling.capitalized();
    word.is_mark = !spelling.has(COTAG_CHAR_LETTER | COTAG_CHAR_DIGIT);
    word.length = std::min<uint32_t>(spelling.length(), 5);
    std::string folded;
    spelling.fold(folded);
    if (folded != written) spelling.assign(folded);
    word.text = hash(folded);
    word.parts = {hash(spelling.suffix(1)), hash(spelling.suffix(2)), hash(spelling.suffix(3)),
                  hash(spelling.suffix(4)), hash(spelling.prefix(3))};
    if (written.empty() || !word.is_mark) return word;
    const auto is_one_of = [&](std::string_view marks) {
      return marks.find(written) != std::string_view::npos;
    };
    word.nesting = is_one_of("([“„«「『（") ? 1 : is_one_of(")]”»」』）") ? -1 : 0;
    if (written == "\"") word.nesting = word.spaced ? 1 : -1;
    return word;
  }

  // The features that this word alone gives the gap before the word `place` - `reach` words earlier. `in_small`
  // tells how common it is without a capital.
  template <class Add>
  void list(size_t place, uint32_t in_small, const Add& add) const {
    add(feature_key(0, place, shape));
    if (place == 0) return;
    add(feature_key(1, place, text));
    if (place == 2 * reach - 1) return;
    add(feature_key(2, place, parts[1]));
    add(feature_key(3, place, parts[2]));
    if (place != reach && place != reach - 1) return;
    add(feature_key(4, place, parts[0]));
    add(feature_key(5, place, parts[3]));
    add(feature_key(6, place, parts[4]));
    add(feature_key(7, place, text, capital, spaced && is_mark));
    add(feature_key(8, place, capital, in_small, is_mark));
    if (place == reach) add(feature_key(9, by_rule));
    if (place == reach) add(feature_key(10, spaced, is_mark));
  }

  uint32_t text = 0;
  uint32_t shape = 0;
  std::array<uint32_t, 5> parts{};
  uint32_t length = 0;
  int nesting = 0;  // 1 for a mark that opens, and -1 for one that closes
  bool spaced = false;
  bool by_rule = false;
  bool opens_paragraph = false;
  bool capital = false;
  bool is_mark = false;
};

// A paragraph, with room for a look beyond each end.
class Gaps {
 public:
  template <class WordAt>
  void open(size_t length, const WordAt& word_at) {
    // A quotation that is never closed must not hold all that follows.
    constexpr size_t longest_quotation = 80;
    static const Word beyond;
    words_.assign(length + 2 * reach, &beyond);
    for (size_t at = 0; at < length; ++at) words_[at + reach] = &word_at(at);
    quoted_.assign(length, 0);
    for (size_t at = 0, opened = length; at < length; ++at) {
      const int nesting = word(at).nesting;
      if (nesting < 0 && opened < at && at - opened < longest_quotation)
        std::fill(&quoted_[opened + 1], &quoted_[at] + 1, 1);
      if (nesting != 0) opened = nesting > 0 ? at : length;
    }
  }

  // Of those that have a say on the gap before the word `at`, which has the place `reach`.
  const Word& near(size_t at, size_t place) const { return *words_[at + place]; }
  const Word& word(size_t at) const { return near(at, reach); }

  // The features that take several words.
  template <class Add>
  void list_joint(size_t at, const Add& add) const {
    const Word& first = near(at, reach - 2);
    const Word& before = near(at, reach - 1);
    const Word& own = word(at);
    const Word& after = near(at, reach + 1);
    add(feature_key(11, before.text, own.text));
    add(feature_key(12, first.text, before.text));
    add(feature_key(13, own.text, after.text));
    add(feature_key(14, before.text, own.shape, own.spaced));
    add(feature_key(15, before.shape, own.text, own.capital));
    add(feature_key(16, before.shape, own.shape, own.by_rule));
    add(feature_key(17, first.shape, before.shape, own.shape));
    add(feature_key(18, before.shape, own.shape, after.shape, own.spaced, after.spaced));
    add(feature_key(19, first.shape, first.length, before.shape, before.spaced));
    add(feature_key(20, quoted_[at], own.by_rule));
    add(feature_key(21, quoted_[at], before.shape));
    add(feature_key(22, before.parts[1], own.parts[1]));
    add(feature_key(23, own.text, after.parts[1]));
    add(feature_key(24, own.parts[1], after.text));
    add(feature_key(25, first.text, before.parts[1]));
  }

 private:
  std::vector<const Word*> words_;
  std::vector<uint8_t> quoted_;  // whether the gap before a word lies between two marks that pair
};

}  // namespace cotag::sentencer

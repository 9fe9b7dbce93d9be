// What its characters tell of the class of an unknown word, beyond its word feature.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "features.hpp"

namespace cotag::nymble {

class Guesser {
 public:
  Guesser() = default;

  Guesser(Host host, const Sentences& text, const Classes& classes) {
    each_distinct_word(host, text, classes, [&](const Spelling& word, NameClass name_class) {
      counts_.add(kind_of(word), name_class, 1);
      each_clue(word, [&](uint64_t clue, double /*weight*/) { counts_.add(clue, name_class, 1); });
    });
  }

  // Adds the log of P(class | clue) / P(class) for each clue, among words of the same kind.
  void add_scores(const Spelling& word, double weight, std::span<float> scores) const {
    constexpr double prior_weight = 2.5;
    const CountRow kind = counts_[kind_of(word)];
    each_clue(word, [&](uint64_t clue, double clue_weight) {
      for (const TagCount& cell : counts_[clue]) {
        // The ratio's other factor is the same for every class.
        const double expected = prior_weight * (kind.of(cell.tag) + 1) / (kind.total + 1);
        scores[cell.tag] +=
            static_cast<float>(weight * clue_weight) * std::log(static_cast<float>(1 + cell.count / expected));
      }
    });
  }

  void save(PayloadWriter& out) const { counts_.save(out); }
  void load(PayloadReader& in, const Classes& classes) { counts_ = TagCounts::load(in, classes.size()); }

 private:
  enum Clue : uint8_t { start, ending, character };

  static uint64_t kind_of(const Spelling& word) { return is_caseless(word) ? 0 : word.capitalized() ? 1 : 2; }

  // visit(clue, weight). An ideograph tells as much as a few letters do.
  template <class Visit>
  static void each_clue(const Spelling& word, const Visit& visit) {
    const auto key = [&](Clue clue, std::string_view text) {
      return combine(kind_of(word) * 4 + clue, stable_hash(text));
    };
    if (!word.has(COTAG_CHAR_IDEOGRAPH)) {
      visit(key(start, word.prefix(3)), 0.3);
      visit(key(ending, word.suffix(1)), 0.3);
      visit(key(ending, word.suffix(2)), 0.3);
      visit(key(ending, word.suffix(3)), 0.2);
      return;
    }
    visit(key(start, word.prefix(1)), 0.15);
    visit(key(ending, word.suffix(1)), 0.2);
    for (size_t at = 0; at < word.length(); ++at)
      visit(key(character, word.slice(at, at + 1)), 0.8 / static_cast<double>(word.length()));
  }

  TagCounts counts_;  // of distinct words, under their kind and under each clue
};

}  // namespace cotag::nymble

// The parts of a name in a script without capitals (Ji and Grishman 2006, section 4). Nobody marks them, so
// they are learned: a character signals a part when many of the words that have it there are names.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "classes.hpp"

namespace cotag::nymble {

enum Part : uint8_t { prefix, suffix, transliterated, plain };

inline bool is_caseless(const Spelling& word) {
  return word.has(COTAG_CHAR_LETTER) && !word.has(COTAG_CHAR_UPPER | COTAG_CHAR_LOWER | COTAG_CHAR_DIGIT);
}

class NameStructure {
 public:
  NameStructure() = default;

  NameStructure(Host host, const Sentences& text, const Classes& classes) {
    each_distinct_word(host, text, classes, [&](const Spelling& word, NameClass name_class) {
      if (!is_caseless(word)) return;
      const bool is_name = name_class != classes.outside();
      const auto count = [&](size_t at, Part part) {
        if (teaches(word, is_name, part)) uses_.add(key_of(word, at, part), is_name ? names : others, 1);
      };
      count(0, prefix);
      count(word.length() - 1, suffix);
      for (size_t at = 0; at < word.length(); ++at) count(at, transliterated);
    });
  }

  // For a word of the seed that stands for an unknown one, `held_out_name` says whether it is a name there.
  // What it taught is then left out, as an unknown word has taught nothing.
  Part part_of(const Spelling& word, std::optional<bool> held_out_name = std::nullopt) const {
    const auto signals = [&](size_t at, Part part) {
      const CountRow row = uses_[key_of(word, at, part)];
      const bool taught = held_out_name && teaches(word, *held_out_name, part);
      const double in_names = row.of(names) - (taught && *held_out_name ? 1 : 0);
      return in_names >= fewest_names && in_names >= least_share * (row.total - (taught ? 1 : 0));
    };
    size_t foreign = 0;
    for (size_t at = 0; at < word.length(); ++at) foreign += signals(at, transliterated) ? 1 : 0;
    if (foreign > 1 && foreign * 2 > word.length()) return transliterated;
    if (signals(word.length() - 1, suffix)) return suffix;
    return signals(0, prefix) ? prefix : plain;
  }

  void save(PayloadWriter& out) const { uses_.save(out); }
  void load(PayloadReader& in) { uses_ = TagCounts::load(in, names + 1); }

 private:
  static constexpr double fewest_names = 2;
  static constexpr double least_share = 0.6;
  static constexpr Tag others = 0;
  static constexpr Tag names = 1;

  static uint64_t key_of(const Spelling& word, size_t at, Part part) {
    return uint64_t{word.character(at)} * plain + part;
  }

  // A short name is a native one.
  static bool teaches(const Spelling& word, bool is_name, Part part) {
    return part != transliterated || !is_name || word.length() >= 3;
  }

  TagCounts uses_;  // of distinct words, under a character and a part
};

}  // namespace cotag::nymble

// What the words of a text show of stems that nobody has glossed: a true one takes other endings too.
#pragma once

#include <algorithm>
#include <array>
#include <cotag/sdk/key_table.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "plugins/taggers/glosser/inventory.hpp"
#include "plugins/taggers/glosser/stretches.hpp"

namespace cotag::glosser {

class Paradigms {
 public:
  Paradigms() = default;
  Paradigms(const Inventory& inventory, const std::vector<Letters>& pool) {
    for (const auto& [word, analysis] : inventory.examples) {
      const Morph& core = analysis.morphs[analysis.stem];
      edges_[prefix].change(key_of(LettersView(word).substr(0, core.begin))) = 1;
      edges_[suffix].change(key_of(LettersView(word).substr(core.end))) = 1;
    }
    for (const Example& example : inventory.examples) add(example.word);
    for (const Letters& word : pool) add(word);
  }

  // How many other words have known affixes on this side of the same letters. `at` is where the stem ends
  // there.
  float siblings(Role side, LettersView word, size_t at) const {
    const LettersView before = word.substr(0, std::min(at, word.size()));
    const LettersView after = word.substr(before.size());
    const bool counts_itself = has(word) && edges_.at(side)[key_of(side == prefix ? before : after)] != 0;
    return std::max(0.0F,
                    rests_.at(side)[key_of(side == prefix ? after : before)] - (counts_itself ? 1.0F : 0));
  }
  bool has(LettersView word) const { return words_[key_of(word)] != 0; }

 private:
  void add(const Letters& word) {
    if (word.size() > longest_word || has(word)) return;
    words_.change(key_of(word)) = 1;
    const Stretches stretches(word);
    for (size_t at = 0; at <= word.size(); ++at) {
      const uint64_t before = stretches.key(0, at);
      const uint64_t after = stretches.key(at, word.size());
      if (at < word.size() && edges_[prefix][before] != 0) ++rests_[prefix].change(after);
      if (at > 0 && edges_[suffix][after] != 0) ++rests_[suffix].change(before);
    }
  }

  std::array<KeyTable<uint8_t>, 2> edges_;  // all that stands on one side of a stem
  std::array<KeyTable<float>, 2> rests_;
  KeyTable<uint8_t> words_;
};

}  // namespace cotag::glosser

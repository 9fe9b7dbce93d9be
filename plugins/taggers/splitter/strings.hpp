// What the seed, the pool and the lexicon say of strings of atoms.
#pragma once

#include <cotag/sdk/host.hpp>
#include <cotag/sdk/key_index.hpp>
#include <cotag/sdk/payload.hpp>
#include <cotag/sdk/tagger.hpp>
#include <cstdint>
#include <span>
#include <vector>

#include "plugins/taggers/splitter/atoms.hpp"

namespace cotag::splitter {

inline constexpr uint32_t longest_word = 12;  // in atoms; a longer one is in no dictionary
inline constexpr uint32_t longest_gram = 4;   // of the strings whose neighbours are counted

// All saturate.
struct Facts {
  uint16_t pool = 0;        // occurrences in the pool, of short strings
  uint16_t lefts = 0;       // different atoms before it there: the accessor variety of Feng et al. (2004)
  uint16_t rights = 0;      // and after it
  uint16_t ruled = 0;       // times that the rules make it a word in the pool
  uint16_t taught = 0;      // times that a teacher does
  uint16_t seed_words = 0;  // times that it is a word of the seed
  uint16_t seed = 0;        // occurrences of such a word's string there
  uint16_t listed = 0;
  uint16_t hosts = 0;  // different words of the rules that are this string after a short prefix
};

// Has every beginning of a string that it has, so a search can stop at the first that is missing.
class Strings {
 public:
  Strings() = default;
  // `inside` is the tag of an atom that starts no word.
  Strings(Host host, const Training& training, Tag inside);

  // Null when nothing is known.
  const Facts* find(uint64_t string) const {
    const uint32_t id = index_.find(string);
    return id == KeyIndex::absent ? nullptr : &facts_[id];
  }
  // Counts a sentence of the seed in, with 1, or out, with -1. A sentence is learned from while it is out, so
  // that its words are as new as those of other text.
  void count_seed(std::span<const Atom> atoms, std::span<const Tag> tags, int change);

  void save(PayloadWriter& out) const;
  void load(PayloadReader& in);

 private:
  Facts& enter(std::span<const Atom> word);
  void count_pool(Host host, const Sentences& pool, const KeyIndex& seed_runs);
  // visit(word) for each whose extent the tags show.
  template <class Visit>
  void each_word(std::span<const Atom> atoms, std::span<const Tag> tags, const Visit& visit) const;

  Tag inside_ = no_tag;
  KeyIndex index_;
  std::vector<Facts> facts_;
};

}  // namespace cotag::splitter

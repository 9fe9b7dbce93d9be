// What the seed's sentences say of a new one. A text keeps to its senses and a glosser to their habits, so an
// analysis is likelier where the sentences that have it are like this one.
#pragma once

#include <array>
#include <cotag/sdk/key_index.hpp>
#include <cotag/sdk/key_table.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "plugins/taggers/glosser/translation.hpp"

namespace cotag::glosser {

struct SeedSentence {
  std::vector<uint32_t> examples;
  std::vector<uint64_t> translation;  // the keys of its different words
};

class Precedents {
 public:
  // What a sentence may have: a word, one of its translation, or a part of an analysis.
  enum Sort : uint8_t { word, translated, gloss, stem_gloss, pattern, affix };

  // One sentence against all of the seed.
  class Likeness {
   public:
    // `own` is its number in the seed, or `none`. All is then as if the seed lacked it.
    void assign(const Precedents& precedents, std::span<const uint64_t> words, const Translation& translation,
                uint32_t own);

    // The cosine with the most similar sentence that has it.
    float nearest(Sort sort, uint64_t key);
    // The log of how much commoner it is in the similar sections of the seed than in all.
    float lift(Sort sort, uint64_t key);
    // Of a word of the translation, among the seed's: from 0 to 1.
    float rarity_at(size_t place) const;
    // Dice's coefficient of a stem's gloss with each word of the translation.
    void ties(uint64_t stem_key, std::vector<float>& found);

   private:
    // Many options of a sentence ask about the same item.
    struct Answer {
      uint32_t turn = 0;
      float value = 0;
    };

    bool is_own(uint32_t item) const;
    float work_out_lift(uint32_t id) const;
    void work_out_ties(uint64_t stem_key, std::span<float> found) const;

    const Precedents* all_ = nullptr;
    uint32_t own_ = none;
    std::vector<float> cosines_;  // of each sentence
    std::vector<float> chances_;  // of each section, over its share of the seed
    std::vector<uint32_t> cues_;
    std::vector<uint32_t> translated_;  // the item of each word of the translation
    uint32_t turn_ = 0;                 // counts the sentences
    std::vector<Answer> nearest_;
    std::vector<Answer> lifts_;
    std::vector<uint64_t> tied_stems_;
    std::vector<float> ties_;   // of each of those, in turn
    std::vector<double> odds_;  // of each section
  };

  Precedents() = default;
  Precedents(const Inventory& inventory, const std::vector<SeedSentence>& sentences);

 private:
  struct Item {
    std::vector<uint32_t> sentences;
    std::vector<std::array<uint32_t, 2>> sections;  // each with how many of those it has
    // Of a stem's gloss: the words that its translations have, in order, each with how many do.
    std::vector<std::array<uint32_t, 2>> partners;
  };

  uint32_t find(Sort sort, uint64_t key) const { return ids_.find(combine(sort, key)); }
  void add(Sort sort, uint64_t key, uint32_t sentence);

  KeyIndex ids_;
  std::vector<Item> items_;
  std::vector<float> norms_;     // of each sentence
  std::vector<float> sizes_;     // of each section, in words
  uint32_t section_length_ = 1;  // in sentences
};

}  // namespace cotag::glosser

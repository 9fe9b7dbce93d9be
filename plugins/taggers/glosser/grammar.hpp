// What some labelled words say of how words are built. A word is a stem, and on each side a chain of affixes
// that grows outward, each drawn by the one before it.
#pragma once

#include <array>
#include <cotag/sdk/key_table.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "plugins/taggers/glosser/inventory.hpp"
#include "plugins/taggers/glosser/stretches.hpp"

namespace cotag::glosser {

// The labels of what no morpheme is.
inline constexpr uint64_t word_edge = 1;
inline constexpr uint64_t any_stem = 2;
inline constexpr uint64_t new_affix = 3;

// What is counted in running words.
struct Usage {
  std::vector<float> uses;        // of each example
  std::vector<float> translated;  // of each morpheme: its uses in sentences with a translation,
  std::vector<float> matched;     // and those where that has a word of its gloss
};

// What analyses are compared by.
struct Keys {
  uint64_t pattern = 0;  // the glosses of the affixes, in their order around a stem
  uint64_t gloss = 0;
  uint64_t forms = 0;
  uint64_t stem = 0;  // its gloss
};

// Of an analysis whose morphemes are all known, but perhaps for the stem's.
Keys keys_of(const Inventory& inventory, const Analysis& analysis, uint64_t stem_gloss = 0,
             uint64_t stem_form = 0);

// What turns one spelling into another: a key for the letters that differ, and for where they are.
uint64_t edit_between(LettersView from, LettersView to);

class Grammar {
 public:
  struct Allomorph {
    Letters spelling;
    uint32_t morpheme = 0;
    float count = 0;  // of different words
    float score = 0;  // log P(it | its label), or for a stem log P(it)
    bool is_conjectured = false;
  };
  // All that has been seen to come next to one thing, on its outer side.
  struct Steps {
    uint64_t inner = 0;
    float total = 0;
    float kinds = 0;
  };
  // Of affixes, or the word's edge. A search asks for these often, so they are worked out beforehand.
  struct Label {
    uint64_t key = 0;
    Steps onward;
    float share = 0;  // P(it), on its side
    float log_share = 0;
    float after_stem = 0;  // P(it | any stem)
  };
  struct Known {
    float words = 0;  // different ones
    float uses = 0;
    std::array<uint64_t, 2> habits{};  // of a stem: the label that most often comes next to it on each side
  };
  enum Count : uint8_t { of_word, of_gloss, of_forms, of_pattern, of_stem, of_edit, of_sense };

  Grammar() = default;
  Grammar(const Inventory& inventory, Usage counted);

  // For `none`, that of an affix that the seed lacks.
  const Label& label_of(Role side, uint32_t affix) const {
    return affix == none ? new_labels_[side] : labels_[affix];
  }
  const Label& edge(Role side) const { return edges_[side]; }
  Steps steps_from(size_t table, uint64_t inner) const {
    const Context& context = contexts_[table][inner];
    return {inner, context.total, context.kinds};
  }
  // From a stem itself, and from those that are like it.
  const std::array<Steps, 2>& steps_from_stem(Role side, uint32_t stem_id) const {
    return stem_steps_[stem_id][side];
  }
  // P(`outer` comes next), smoothed as by Witten and Bell.
  float step(size_t table, const Steps& from, uint64_t outer, float backoff) const {
    return from.total == 0
               ? backoff
               : (steps_[table][combine(from.inner, outer)] + from.kinds * backoff) / (from.total + from.kinds);
  }
  bool has_step(Role side, uint64_t inner, uint64_t outer) const {
    return steps_[side][combine(inner, outer)] > 0;
  }
  // log P(a letter | the two before it) in a stem, where 0 stands for its edge.
  float letter_score(char32_t earlier, char32_t before, char32_t letter) const;
  // log P(a stem changes so), by how many others do.
  float edit_score(float precedents) const;
  float count(Count what, uint64_t key) const { return counts_[combine(what, key)]; }

  Usage usage;
  std::vector<Known> known;  // of each morpheme
  std::vector<Allomorph> allomorphs;
  std::array<Postings, 3> by_spelling;  // allomorphs, for each role
  std::array<Postings, 3> by_form;      // morphemes
  Postings near_stems;                  // allomorphs
  Postings by_word;                     // examples
  Postings near_words;
  std::array<std::vector<uint32_t>, 2> reduplicants;
  std::vector<uint32_t> infixes;
  size_t longest_affix = 0;
  float new_stem = 0;  // log P(a word has a stem that no other has)
  float stem_words = 0;
  float likeliest_edit = 0;  // its score

 private:
  struct Context {
    float total = 0;
    float kinds = 0;
  };

  void count_example(const Inventory& inventory, uint32_t id);
  void count_step(size_t table, uint64_t inner, uint64_t outer, float weight = 1);
  void count_likenesses(const Inventory& inventory);
  void add_allomorph(uint32_t morpheme, LettersView spelling, float count);
  void conjecture(uint32_t morpheme, LettersView spelling);
  void add_unmarked_allomorphs(const Inventory& inventory);
  void add_likely_allomorphs(const Inventory& inventory);
  void index_allomorphs(const Inventory& inventory);
  Label label_for(Role side, uint64_t key) const;

  // For each side, and for the letters of stems.
  std::array<KeyTable<float>, 3> steps_;
  std::array<KeyTable<Context>, 3> contexts_;
  KeyTable<float> counts_;
  KeyIndex allomorph_ids_;
  std::vector<Label> labels_;  // of each morpheme that is a prefix or a suffix
  std::vector<std::array<std::array<Steps, 2>, 2>> stem_steps_;
  std::array<Label, 2> edges_;
  std::array<Label, 2> new_labels_;
};

}  // namespace cotag::glosser

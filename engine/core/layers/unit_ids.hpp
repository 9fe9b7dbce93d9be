// The ids that a layer's units have in its tagger's vocabulary, so that a unit is spelled out only once.
#pragma once

#include <cotag/sdk/key_table.hpp>
#include <cstdint>
#include <string>
#include <string_view>

#include "engine/core/corpus/corpus.hpp"

namespace cotag {

class UnitIds {
 public:
  // Before each batch. All must share their ids, unless one has none yet.
  void begin(const Corpus& units) {
    if (units.vocabulary().size() == 0) ids_ = {};
  }

  // The key is a hash of all that spell() makes the unit of.
  template <class Spell>
  void add(uint64_t key, const Spell& spell, std::string_view tag, Corpus& units) {
    if (const WordId id = ids_[key]; id != 0) return units.add_known_word(id - 1, tag);
    const std::string unit = spell();
    units.add_word(unit, tag);
    // One that is not composed is absent, and so is not kept.
    ids_.change(key) = units.vocabulary().find(unit) + 1;
  }
  void prefetch(uint64_t key) const { ids_.prefetch(key); }

 private:
  sdk::KeyTable<WordId> ids_;  // counted from 1
};

}  // namespace cotag

// Dense slots for the word types that a tagger has met, so that it works on each type once.
#pragma once

#include <cotag/sdk/sentences.hpp>
#include <cstdint>
#include <vector>

namespace cotag::sdk {

class TypeSlots {
 public:
  // Gives a slot to each type that is new in the text.
  void admit(const Sentences& text) {
    if (slots_.size() < text.type_count()) slots_.resize(text.type_count(), unseen);
    for (const WordId word : text.words()) {
      if (slots_[word] != unseen) continue;
      slots_[word] = size();
      words_.push_back(word);
    }
  }

  uint32_t size() const { return static_cast<uint32_t>(words_.size()); }
  uint32_t slot(WordId word) const { return slots_[word]; }
  WordId word(uint32_t slot) const { return words_[slot]; }

 private:
  static constexpr uint32_t unseen = StringTable::absent;
  std::vector<uint32_t> slots_;
  std::vector<WordId> words_;
};

}  // namespace cotag::sdk

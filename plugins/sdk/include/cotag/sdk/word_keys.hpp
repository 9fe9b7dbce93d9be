// The stable_hash of each word type of a text.
#pragma once

#include <cotag/sdk/type_slots.hpp>
#include <cstdint>
#include <vector>

namespace cotag::sdk {

class WordKeys {
 public:
  explicit WordKeys(const Sentences& text) {
    slots_.admit(text);
    keys_.reserve(slots_.size());
    for (uint32_t slot = 0; slot < slots_.size(); ++slot)
      keys_.push_back(stable_hash(text.spelling(slots_.word(slot))));
  }

  const TypeSlots& slots() const { return slots_; }
  uint64_t operator[](WordId word) const { return keys_[slots_.slot(word)]; }
  uint64_t of_slot(uint32_t slot) const { return keys_[slot]; }

 private:
  TypeSlots slots_;
  std::vector<uint64_t> keys_;
};

}  // namespace cotag::sdk

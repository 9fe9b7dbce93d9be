// A hash table for the 64-bit keys of a model. Tagging waits mostly on such lookups, and unlike the
// libraries' tables this one can be told of them beforehand.
#pragma once

#include <cotag/sdk/prefetch.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace cotag::sdk {

// Every key has a value, which is Value{} until it is changed.
template <class Value>
class KeyTable {
 public:
  void prefetch(uint64_t key) const { prefetch_line(&slots_[home(key)]); }

  const Value& operator[](uint64_t key) const { return key == vacant ? of_vacant_ : slots_[locate(key)].value; }

  // Lasts until the next change.
  Value& change(uint64_t key) {
    if (key == vacant) [[unlikely]]
      return of_vacant_;
    size_t at = locate(key);
    if (slots_[at].key == vacant) {
      if (++size_ * 2 > slots_.size()) {
        reserve(size_ * 2);
        at = locate(key);
      }
      slots_[at].key = key;
    }
    return slots_[at].value;
  }

  size_t size() const { return size_; }

  // visit(key, value) for at least the keys that were changed, in no set order.
  template <class Visit>
  void each(const Visit& visit) const {
    visit(vacant, of_vacant_);
    for (const Slot& slot : slots_) {
      if (slot.key != vacant) visit(slot.key, slot.value);
    }
  }

  void reserve(size_t count) {
    if (count * 2 <= slots_.size()) return;
    std::vector<Slot> old(count * 2);
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.key != vacant) slots_[locate(slot.key)] = slot;
    }
  }

 private:
  static constexpr uint64_t vacant = 0;

  struct Slot {
    uint64_t key = vacant;
    Value value{};
  };

  size_t home(uint64_t key) const { return (key * 0x9E3779B97F4A7C15ULL >> 32U) * slots_.size() >> 32U; }

  size_t locate(uint64_t key) const {
    size_t at = home(key);
    while (slots_[at].key != key && slots_[at].key != vacant) at = at + 1 == slots_.size() ? 0 : at + 1;
    return at;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(8);
  size_t size_ = 0;
  Value of_vacant_{};
};

}  // namespace cotag::sdk

// A memo with one entry for each word type met so far, made in parallel.
#pragma once

#include <array>
#include <cotag/sdk/host.hpp>
#include <cotag/sdk/type_slots.hpp>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <memory_resource>
#include <span>
#include <vector>

namespace cotag::sdk {

// Storage that never moves and lasts as long as its memo.
class alignas(64) Arena {
 public:
  // Not initialized.
  template <class Item>
  Item* allocate(size_t count) {
    return static_cast<Item*>(memory_.allocate(count * sizeof(Item), alignof(Item)));
  }

  template <class Item>
  const Item* copy(const std::vector<Item>& items) {
    Item* const copied = allocate<Item>(items.size());
    std::uninitialized_copy(items.begin(), items.end(), copied);
    return copied;
  }

 private:
  std::pmr::monotonic_buffer_resource memory_;
};

template <class Entry>
class TypeMemo {
 public:
  // A Maker(model) takes a new type with open(spelling), and entry(arena) then gives its entry. Two makers take
  // turns, so what open prefetches arrives while the other one works.
  template <class Maker, class Model>
  void admit(Host host, const Sentences& text, const Model& model) {
    constexpr size_t block = 256;
    slots_.admit(text);
    entries_.resize(slots_.size());
    while (arenas_.size() < host.threads()) arenas_.emplace_back();
    using Pair = std::array<Maker, 2>;
    std::vector<std::unique_ptr<Pair>> makers(host.threads());
    host.parallel_blocks(slots_.size() - made_, block, [&](uint32_t begin, uint32_t end, uint32_t worker) {
      if (!makers[worker]) makers[worker] = std::make_unique<Pair>(Pair{Maker(model), Maker(model)});
      Pair& pair = *makers[worker];
      const auto open = [&](uint32_t slot) { pair[slot % 2].open(text.spelling(slots_.word(slot))); };
      open(made_ + begin);
      for (uint32_t slot = made_ + begin; slot < made_ + end; ++slot) {
        if (slot + 1 < made_ + end) open(slot + 1);
        entries_[slot] = pair[slot % 2].entry(arenas_[worker]);
      }
    });
    made_ = slots_.size();
  }

  const Entry& operator[](WordId word) const { return entries_[slots_.slot(word)]; }

  // Fetching many entries at once hides the memory's latency. An entry may have a prefetch() for what it points
  // to.
  void prefetch(std::span<const WordId> words) const {
    for (const WordId word : words) prefetch_line(&(*this)[word]);
    if constexpr (requires(const Entry& entry) { entry.prefetch(); }) {
      for (const WordId word : words) (*this)[word].prefetch();
    }
  }

 private:
  TypeSlots slots_;
  uint32_t made_ = 0;  // lags behind the slots after a cancelled call
  std::vector<Entry> entries_;
  std::deque<Arena> arenas_;
};

}  // namespace cotag::sdk

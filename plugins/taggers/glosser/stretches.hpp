// Keys for the stretches of a word, and an index that finds strings by them, also past a changed letter.
#pragma once

#include <cotag/sdk/key_table.hpp>
#include <cotag/sdk/string_table.hpp>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace cotag::glosser {

// A polynomial hash, so that any stretch costs one step.
class Stretches {
 public:
  static constexpr uint64_t base = 0x9E3779B97F4A7C15ULL;

  explicit Stretches(std::u32string_view word) : starts_(word.size() + 1) {
    for (size_t at = 0; at < word.size(); ++at)
      starts_[at + 1] = {starts_[at].key * base + sdk::mix(word[at] + 1), starts_[at].power * base};
  }

  uint64_t key(size_t begin, size_t end) const {
    return starts_[end].key - starts_[begin].key * starts_[end - begin].power;
  }

  // visit(key) for the stretch and for it without each letter. Strings that are one edit apart share a key.
  template <class Visit>
  void each_near(size_t begin, size_t end, const Visit& visit) const {
    // A shorter rest would be near too many.
    constexpr size_t fewest_left = 2;
    visit(key(begin, end));
    for (size_t at = begin; at < end && end - begin > fewest_left; ++at)
      visit(key(begin, at) * starts_[end - at - 1].power + key(at + 1, end));
  }

 private:
  struct Start {
    uint64_t key = 0;
    uint64_t power = 1;
  };

  std::vector<Start> starts_;
};

inline uint64_t key_of(std::u32string_view letters) {
  uint64_t key = 0;
  for (const char32_t letter : letters) key = key * Stretches::base + sdk::mix(letter + 1);
  return key;
}

// Any number of ids for a key.
class Postings {
 public:
  void add(uint64_t key, uint32_t id) {
    uint32_t& head = heads_.change(key);
    if (head != 0 && links_[head].id == id) return;
    links_.push_back({id, head});
    head = static_cast<uint32_t>(links_.size() - 1);
  }

  // The last that was added comes first.
  template <class Visit>
  void each(uint64_t key, const Visit& visit) const {
    for (uint32_t link = heads_[key]; link != 0; link = links_[link].next) visit(links_[link].id);
  }

 private:
  struct Link {
    uint32_t id = 0;
    uint32_t next = 0;
  };

  sdk::KeyTable<uint32_t> heads_;
  std::vector<Link> links_ = std::vector<Link>(1);
};

}  // namespace cotag::glosser

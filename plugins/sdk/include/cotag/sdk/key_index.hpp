// Dense ids for 64-bit keys, in the order of first sight.
#pragma once

#include <algorithm>
#include <cotag/sdk/key_table.hpp>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace cotag::sdk {

class KeyIndex {
 public:
  static constexpr uint32_t absent = std::numeric_limits<uint32_t>::max();

  KeyIndex() = default;
  explicit KeyIndex(const std::vector<uint64_t>& keys) {
    reserve(keys.size());
    for (size_t at = 0; at < keys.size(); ++at) {
      prefetch(keys[std::min(at + 16, keys.size() - 1)]);
      intern(keys[at]);
    }
  }

  uint32_t size() const { return static_cast<uint32_t>(keys_.size()); }
  const std::vector<uint64_t>& keys() const { return keys_; }
  void prefetch(uint64_t key) const { ids_.prefetch(key); }
  uint32_t find(uint64_t key) const { return ids_[key].value; }

  void reserve(size_t count) {
    ids_.reserve(count);
    keys_.reserve(count);
  }

  uint32_t intern(uint64_t key) {
    uint32_t& id = ids_.change(key).value;
    if (id == absent) {
      id = size();
      keys_.push_back(key);
    }
    return id;
  }

 private:
  struct Id {
    uint32_t value = absent;
  };

  KeyTable<Id> ids_;
  std::vector<uint64_t> keys_;
};

}  // namespace cotag::sdk

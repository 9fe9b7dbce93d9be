// The ids of the sentences of one output file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/corpus/tagset.hpp"

namespace cotag {

class SentenceIds {
 public:
  // The sentence's own id, or its number when it has none. One that is taken gets -2, -3 and so on.
  std::string next(std::string_view own, uint64_t number);

 private:
  bool is_taken(const std::string& id) const;

  StringTable given_;
  std::vector<uint32_t> repeats_;  // of each given id
  std::vector<bool> numbers_;      // that serve as ids, which is all that a long stream of text needs
};

}  // namespace cotag

// Dense vectors for words, and how the pool uses each.
#pragma once

#include <cotag/sdk/spelling.hpp>
#include <cotag/sdk/string_table.hpp>
#include <string>
#include <vector>

namespace cotag {

class WordVectors {
 public:
  static WordVectors load(std::string_view bytes);
  std::string save() const;
  uint32_t dimensions() const { return 0; }
  uint32_t size() const { return 0; }
  cotag_word_vectors raw() const;
};

}  // namespace cotag

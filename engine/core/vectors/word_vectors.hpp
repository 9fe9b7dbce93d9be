// Dense vectors for words, and how the pool uses each.
#pragma once

#include <cotag/sdk/key_index.hpp>
#include <cotag/sdk/spelling.hpp>
#include <cotag/sdk/string_table.hpp>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/vectors/matrix.hpp"

namespace cotag {

// Appends a key for each suffix, prefix and ideograph of a folded word, and for its shape and its length.
void append_part_keys(const sdk::Spelling& word, std::vector<uint64_t>& keys);

// Immutable. Words are in lower case with digits folded, and values are kept in a byte each.
class WordVectors {
 public:
  static constexpr uint32_t most_dimensions = 1024;

  // One row and one use a word, and one row a part.
  WordVectors(sdk::StringTable words, const Matrix& vectors, std::vector<cotag_word_use> uses,
              sdk::KeyIndex parts, const Matrix& part_vectors);

  // Throws sdk::DamagedPayload. If `file` holds the bytes, it is kept in place of a copy, which takes as long
  // as reading them did.
  static WordVectors load(std::string_view bytes, const std::shared_ptr<const std::string>& file = nullptr);
  std::string save() const;

  uint32_t dimensions() const { return dimensions_; }
  uint32_t size() const { return words_.size(); }
  const sdk::StringTable& words() const { return words_; }
  // As in cotag_word_vectors.
  void lookup(std::string_view word, float* vector, cotag_word_use* use) const;
  cotag_word_vectors raw() const;

 private:
  struct Rows {
    Rows() = default;
    explicit Rows(const Matrix& matrix);
    void prefetch(uint32_t row, uint32_t dimensions) const;
    void add_to(float* vector, uint32_t row, uint32_t dimensions) const;

    std::shared_ptr<const std::string> store;
    std::string_view values;  // signed bytes, within the store
    std::vector<float> scales;
  };

  WordVectors() = default;

  uint32_t dimensions_ = 0;
  sdk::StringTable words_;
  std::vector<cotag_word_use> uses_;
  Rows word_rows_;
  sdk::KeyIndex parts_;
  Rows part_rows_;
};

// Three numbers a word, as files hold them.
std::vector<uint32_t> flatten_uses(const std::vector<cotag_word_use>& uses);
std::vector<cotag_word_use> gather_uses(const std::vector<uint32_t>& numbers);

}  // namespace cotag

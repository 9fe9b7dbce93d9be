// Vectors from spelling: each part of a word stands for the mean vector of the words that have it.
#pragma once

#include <cotag/sdk/key_index.hpp>
#include <cotag/sdk/spelling.hpp>
#include <cotag/sdk/string_table.hpp>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/vectors/matrix.hpp"

namespace cotag {

// Appends a key for each suffix, prefix and ideograph of a folded word, and for its shape and its length.
void append_part_keys(const sdk::Spelling& word, std::vector<uint64_t>& keys);

// The parts that several words of a list share.
class WordParts {
 public:
  explicit WordParts(const sdk::StringTable& words);

  const sdk::KeyIndex& keys() const { return keys_; }
  // One row a part. The mean over few words is shrunk toward zero.
  Matrix means(const Runtime& runtime, const Matrix& vectors) const;
  // Brings each vector to unit length, and moves a rare word's toward what its parts say.
  void smooth(const Runtime& runtime, Matrix& vectors, std::span<const float> counts) const;

 private:
  sdk::KeyIndex keys_;
  SparseRows<float> parts_of_words_;
  SparseRows<float> words_of_parts_;
};

}  // namespace cotag

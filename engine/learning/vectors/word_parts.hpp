// Vectors from spelling: each part of a word stands for the mean vector of the words that have it.
#pragma once

#include <cotag/sdk/key_index.hpp>
#include <cotag/sdk/spelling.hpp>
#include <cotag/sdk/string_table.hpp>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/core/vectors/word_vectors.hpp"
#include "engine/learning/vectors/algebra.hpp"

namespace cotag {

// The parts that several words of a list share.
class WordParts {
 public:
  explicit WordParts(const sdk::StringTable& words);

  // The words are those that it was made from.
  WordVectors with_vectors(const Runtime& runtime, sdk::StringTable words, const Matrix& vectors,
                           std::vector<cotag_word_use> uses) const {
    return {std::move(words), vectors, std::move(uses), keys_, means(runtime, vectors)};
  }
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

// Word vectors that the user brings, in the text form of word2vec, fastText and GloVe or word2vec's binary one.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "engine/core/base/runtime.hpp"
#include "engine/core/vectors/word_vectors.hpp"

namespace cotag {

struct VectorListener {
  // The numbers are parsed only for a word that is wanted.
  std::function<bool(std::string_view word)> wants;
  // The vector of the last word that was wanted. All have the same size.
  std::function<void(std::span<const float> vector)> take;
};

// Skips, with one warning, the words that no token can be. Refuses a file with fewer rows than its header says.
void read_vector_rows(const Runtime& runtime, const std::string& path, const VectorListener& listener);

// A file that read_vector_rows takes. Keeps the first words of the file, which are its commonest,
// and any later one in `wanted`, which holds folded words. Longer vectors are cut to their principal axes.
WordVectors read_vector_file(const Runtime& runtime, const std::string& path, const sdk::StringTable& wanted,
                             uint32_t dimensions);

}  // namespace cotag

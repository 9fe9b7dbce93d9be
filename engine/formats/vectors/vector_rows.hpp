// The rows of a file of word vectors, in the text form of word2vec, fastText and GloVe or word2vec's binary
// one.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "engine/core/base/runtime.hpp"

namespace cotag {

struct VectorListener {
  // The numbers are parsed only for a word that is wanted.
  std::function<bool(std::string_view word)> wants;
  // The vector of the last word that was wanted. All have the same size.
  std::function<void(std::span<const float> vector)> take;
};

// Skips, with one warning, the words that no token can be. Refuses a file with fewer rows than its header says.
void read_vector_rows(const Runtime& runtime, const std::string& path, const VectorListener& listener);

}  // namespace cotag

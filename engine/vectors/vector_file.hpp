// Word vectors that the user brings.
#pragma once

#include <cstdint>
#include <string>

#include "engine/vectors/word_vectors.hpp"

namespace cotag {

// A file that read_vector_rows takes. Keeps the first words of the file, which are its commonest,
// and any later one in `wanted`, which holds folded words. Longer vectors are cut to their principal axes.
WordVectors read_vector_file(const Runtime& runtime, const std::string& path, const sdk::StringTable& wanted,
                             uint32_t dimensions);

// Each word of either, with both its vectors end to end, and its use from the first.
WordVectors join_vectors(const Runtime& runtime, const WordVectors& first, const WordVectors& second);

}  // namespace cotag

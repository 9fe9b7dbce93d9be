// Word vectors that the user brings.
#pragma once

#include <cstdint>
#include <string>

#include "engine/core/base/runtime.hpp"
#include "engine/core/vectors/word_vectors.hpp"

namespace cotag {

// A file that read_vector_rows takes. Keeps the first words of the file, which are its commonest,
// and any later one in `wanted`, which holds folded words. Longer vectors are cut to their principal axes.
WordVectors read_vector_file(const Runtime& runtime, const std::string& path, const sdk::StringTable& wanted,
                             uint32_t dimensions);

}  // namespace cotag

// The built-in word aligner.
#pragma once

#include <cstdint>

#include "engine/tools/projection/alignment.hpp"

namespace cotag {

// Time grows with the product of a pair's lengths, so a pair with a longer side gets no links.
inline constexpr uint32_t longest_aligned_sentence = 1000;

// Trains Model 1 and then Model 2 in each direction, on words in lower case.
Alignment align(const Runtime& runtime, const ParallelText& text, Symmetrization symmetrization);

}  // namespace cotag

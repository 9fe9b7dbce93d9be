// Word vectors drawn from the counts of a pool. docs/recipe.md gives the method.
#pragma once

#include "engine/vectors/context_counts.hpp"
#include "engine/vectors/word_vectors.hpp"

namespace cotag {

WordVectors induce_vectors(const Runtime& runtime, const ContextCounts& counts, uint32_t dimensions);

}  // namespace cotag

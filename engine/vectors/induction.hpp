// Word vectors drawn from the counts of a pool. docs/recipe.md gives the method.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/vectors/context_counts.hpp"
#include "engine/vectors/word_vectors.hpp"

namespace cotag {

// For each word of the counts, the use to record. A word without one only lends context, and is left out.
using KeptUses = std::vector<std::optional<cotag_word_use>>;

// Without `kept`, each word is kept with its use in the counts.
WordVectors induce_vectors(const Runtime& runtime, const ContextCounts& counts, uint32_t dimensions,
                           const KeptUses& kept = {});

}  // namespace cotag

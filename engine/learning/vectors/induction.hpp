// Word vectors drawn from the counts of a pool. docs/methods/recipe.md gives the method.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/core/vectors/word_vectors.hpp"
#include "engine/learning/vectors/context_counts.hpp"

namespace cotag {

// For each word of the counts, the use to record. A word without one only lends context, and is left out.
using KeptUses = std::vector<std::optional<cotag_word_use>>;

// Without `kept`, each word is kept with its use in the counts.
WordVectors induce_vectors(const Runtime& runtime, const ContextCounts& counts, uint32_t dimensions,
                           const KeptUses& kept = {});

// From a vector for each word, end to end. Longer ones are cut to their principal axes.
WordVectors given_vectors(const Runtime& runtime, const StringTable& words, std::span<const float> values,
                          uint32_t dimensions);

// Each word of either, with both its vectors end to end, and its use from the first.
WordVectors join_vectors(const Runtime& runtime, const WordVectors& first, const WordVectors& second);

}  // namespace cotag

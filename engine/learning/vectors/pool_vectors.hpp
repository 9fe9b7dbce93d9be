// The word vectors of a run, from its text and from the user's files.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/model/model.hpp"
#include "engine/learning/material/material.hpp"
#include "engine/learning/vectors/context_counts.hpp"

namespace cotag {

inline constexpr uint64_t fewest_useful_tokens = 10'000;

// What the vectors come from beside the material. Each may be absent.
struct VectorSources {
  // Counts that stand for the pool, with its raw text split by these layers. It may give nothing.
  std::function<std::optional<ContextCounts>(const Layers& splitting)> counts;
  std::vector<Corpus> uncounted;  // pools that those leave out
  // The user's own vectors, in so many dimensions, with any that there are of these words.
  std::function<WordVectors(const StringTable& words, uint32_t dimensions)> given;
  bool from_pool_alone = true;
  std::shared_ptr<const WordVectors> ready;  // takes the place of all
};

// Null when there is nothing to draw them from.
std::shared_ptr<const WordVectors> make_vectors(const Runtime& runtime, const Material& material,
                                                const VectorSources& sources, const Layers& splitting,
                                                uint32_t dimensions);

}  // namespace cotag

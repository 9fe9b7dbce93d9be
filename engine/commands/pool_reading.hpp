// Pools of any size: a sample for the rounds, and counts of the whole for the word vectors.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/model/model.hpp"
#include "engine/formats/stream/reader.hpp"
#include "engine/learning/vectors/context_counter.hpp"

namespace cotag {

struct PoolFiles {
  std::vector<std::string> paths;
  ReadOptions reading;
};

// What is known of pool files of which only a sample is held.
struct WholePool {
  PoolFiles files;
  uint64_t words = 0;
  uint64_t checksum = 0;
  std::unique_ptr<ContextCounts> counts;  // null when none were wanted
};

struct ReadPools {
  std::vector<Corpus> samples;       // one a path; some may be empty
  std::unique_ptr<WholePool> whole;  // null when the samples are all there is
};

ReadPools read_pools(const Runtime& runtime, PoolFiles files, uint64_t sample_words, bool with_counts);

// The files are read again where layers split raw text otherwise than the rules did, and for each later call.
// Nothing where that cannot be done.
std::optional<ContextCounts> settle_counts(const Runtime& runtime, WholePool& whole, const Layers& word_layers);

// With the raw text split by these layers.
ContextCounts count_pools(const Runtime& runtime, const PoolFiles& files, const Layers& layers,
                          ContextCounter::Bounds bounds);

}  // namespace cotag

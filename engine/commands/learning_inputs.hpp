// Reading the files that `bootstrap` and `train` name.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/commands/pool_reading.hpp"
#include "engine/commands/request.hpp"
#include "engine/learning/material/material.hpp"
#include "engine/learning/vectors/pool_vectors.hpp"

namespace cotag {

// Seeds, noisy data, dev and lexicon: all that decides the tagset. `column` gets that of a further layer of
// tags, such as XPOS, where --column names one.
Inputs read_labelled_inputs(const Request& request, std::string* column = nullptr);
// Of every --lexicon. The known tags say whether it lists names, and the type of those that have none.
Corpus read_lexicon_option(const Request& request, const std::vector<std::string>& known_tags);
// Pools and target, split into words as the seed is. Of a long pool, the inputs get a sample, and the vectors'
// sources the counts of all of it.
void read_unlabelled_inputs(const Request& request, Inputs& inputs, uint64_t sample_words, bool with_counts,
                            VectorSources& sources);
// The pools that are not in memory already.
PoolFiles pool_files(const Request& request, const std::string& token_habits);
// The layers that split raw text as the seed is split, where its habits alone do worse. The seed may be empty.
Layers learn_splitting(const Request& request, const Corpus& seed, const std::string& token_habits);
// The worst of what `check` would find.
void warn_of_flaws(const Request& request, const Inputs& inputs);

}  // namespace cotag

// Groups the documents of a text by the name candidates that they share.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/core/host/tagger.hpp"

namespace cotag {

// The sentences of each cluster, in the text's order.
using Clusters = std::vector<std::vector<uint32_t>>;

// Joins pairs of documents with a low cross entropy. The text marks its documents.
Clusters cluster_documents(const Runtime& runtime, const Tagger& tagger, const Corpus& text);

}  // namespace cotag

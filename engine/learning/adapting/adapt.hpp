// Self-training on the text that is being tagged (Ji and Grishman 2006, section 5.2).
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "engine/core/host/labeller.hpp"

namespace cotag {

// What makes a sentence sure enough to learn from: the rows of the paper's Table 6.
enum class Confidence { margin, coreference, cross_document };

// The margin threshold of one cluster, by the paper's rule: it falls in steps until 5% more of the sentences
// pass, and takes the last step back when that lets in more than 20%.
class FallingThreshold {
 public:
  explicit FallingThreshold(size_t sentences) : sentences_(sentences) {}

  // The margins are those of the sentences that still wait; at least one of them passes.
  double lower(std::vector<double> margins);

 private:
  size_t sentences_;
  double threshold_ = std::numeric_limits<double>::infinity();
};

class Adapter {
 public:
  // Fails unless the tagger has the extensions that this needs.
  Adapter(Runtime runtime, Tagger tagger, const LabelOptions& options, Confidence confidence);

  // Each cluster of documents is tagged by its own copy of the tagger, which has learned from it.
  Tagging label(const Corpus& corpus) const;

 private:
  Corpus prepared(const Corpus& corpus) const;
  Tagger adapted_to(const Runtime& runtime, const Corpus& cluster) const;
  std::vector<bool> coreferent(const Corpus& cluster, const std::vector<Tag>& tags) const;

  Runtime runtime_;
  Tagger tagger_;
  LabelOptions options_;
  Confidence confidence_;
  UserTags user_tags_;
};

// The part of a prediction that is about `sentences` sentences and `tokens` tokens, from the first of each on.
struct Stretch {
  uint32_t first_sentence = 0;
  uint32_t first_token = 0;
  uint32_t sentences = 0;
  uint32_t tokens = 0;
};
Tagging part_of(const Tagging& whole, const Stretch& stretch);

// The sentences of each cluster, in the text's order.
using Clusters = std::vector<std::vector<uint32_t>>;

// Joins pairs of documents with a low cross entropy. The text marks its documents.
Clusters cluster_documents(const Runtime& runtime, const Tagger& tagger, const Corpus& text);

}  // namespace cotag

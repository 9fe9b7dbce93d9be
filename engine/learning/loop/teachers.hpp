// Taggers that learn once, from the seed, and then only teach.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "engine/core/model/model.hpp"
#include "engine/learning/material/material.hpp"

namespace cotag {

// One tagger's probabilities, with a row for each token, and its say in a product.
struct Opinion {
  std::span<const float> probabilities;
  double weight;
};

// The weighted product, with each row scaled to sum to 1.
std::vector<float> product_of(std::span<const Opinion> opinions, uint32_t tag_count);
// The likeliest tag of each row, or the likeliest valid spans.
std::vector<Tag> likeliest_tags(const Sentences& text, const Tagset& tagset,
                                std::span<const float> probabilities);

// In parts, so that a slow tagger shows progress and can be stopped.
std::vector<float> marginals_in_parts(const Runtime& runtime, const Tagger& tagger, const Corpus& text);

Tagger train_teacher(const Runtime& runtime, const Spec& spec, const Material& material, const Derived& derived,
                     const Corpus& seed, uint32_t random_seed);

class Teachers {
 public:
  Teachers() = default;
  // Trains those that are trusted.
  Teachers(const Runtime& runtime, const Settings& settings, const Material& material, const Derived& derived);

  bool empty() const { return taggers_.empty(); }
  const std::vector<NamedTagger>& taggers() const { return taggers_; }
  // Each token's probabilities by them and by the round's own teacher together.
  std::vector<float> consult(const Runtime& runtime, const Tagger& own, const Corpus& text) const;

 private:
  std::vector<NamedTagger> taggers_;
  std::vector<double> weights_;
  double own_weight_ = 1;
};

}  // namespace cotag

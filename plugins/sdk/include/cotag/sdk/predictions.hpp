// Storage for what the scores and n-best extensions write.
#pragma once

#include <cotag/sdk/sentences.hpp>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace cotag::sdk {

struct Scored {
  explicit Scored(const Sentences& text) : tags(text.token_count(), no_tag), scores(text.size()) {}

  std::vector<Tag> tags;
  std::vector<double> scores;
};

struct NBest {
  static constexpr double absent = -std::numeric_limits<double>::infinity();

  NBest() = default;
  NBest(const Sentences& text, uint32_t ranks)
      : n(ranks), tags(size_t{text.token_count()} * n, no_tag), scores(size_t{text.size()} * n, absent) {}

  double score(uint32_t sentence, uint32_t rank) const { return scores[size_t{sentence} * n + rank]; }
  bool has(uint32_t sentence, uint32_t rank) const { return rank < n && score(sentence, rank) != absent; }
  std::span<const Tag> sequence(const Sentences& text, uint32_t sentence, uint32_t rank) const {
    return text.part(tags.data() + size_t{rank} * text.token_count(), sentence);
  }
  // The lead of the best sequence over the second, in log probability; infinite when there is no second.
  double margin(uint32_t sentence) const {
    return has(sentence, 1) ? score(sentence, 0) - score(sentence, 1) : -absent;
  }

  uint32_t n = 0;
  std::vector<Tag> tags;
  std::vector<double> scores;
};

}  // namespace cotag::sdk

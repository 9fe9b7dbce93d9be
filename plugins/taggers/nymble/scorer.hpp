// The name classes of a sentence as a lattice of IOB2 tags. The state of a word follows from its tag and its
// feature, so a tag sequence has one path, and the n best paths are the n best sequences.
#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "steps.hpp"

namespace cotag::nymble {

class TagScorer {
 public:
  static constexpr int order = 1;

  explicit TagScorer(Steps steps)
      : steps_(std::move(steps)), classes_(steps_.classes()), all_tags_(classes_.tags().size()) {
    std::iota(all_tags_.begin(), all_tags_.end(), Tag{0});
  }

  void open(std::span<const WordId> words, std::span<const Tag> held) {
    steps_.open(words, held);
    continuations_.resize(words.size() * classes_.size());
    for (uint32_t at = 1; at < words.size(); ++at)
      steps_.continuations(at, &continuations_[size_t{at} * classes_.size()]);
  }

  uint32_t length() const { return steps_.length(); }
  std::span<const Tag> candidates(uint32_t /*at*/) const { return all_tags_; }

  void score(uint32_t at, History history, float* scores) const {
    const NameClass last = at == 0 ? classes_.boundary() : classes_.of(history.last);
    const auto opening = steps_.openings(at, last);
    for (NameClass next = 0; next < classes_.size(); ++next) {
      scores[classes_.continuing(next)] = impossible;
      scores[classes_.opening(next)] = opening(next);
    }
    if (at > 0) scores[classes_.continuing(last)] = continuations_[size_t{at} * classes_.size() + last];
  }

  float finish(History history) const { return steps_.ending(classes_.of(history.last)); }

 private:
  Steps steps_;
  const Classes& classes_;
  std::vector<Tag> all_tags_;
  std::vector<float> continuations_;  // by word and class
};

}  // namespace cotag::nymble

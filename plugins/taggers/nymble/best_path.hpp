// Beam Viterbi for plain tagging. Most words follow a word that is surely outside any name and cannot open one
// themselves. Such a step is the same for every path, so it is not scored, which a general lattice cannot know.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "steps.hpp"

namespace cotag::nymble {

// Reuse one for many sentences.
class BestPath {
 public:
  BestPath(Steps steps, float width)
      : steps_(std::move(steps)),
        classes_(steps_.classes()),
        width_(width),
        scores_(classes_.size()),
        next_scores_(classes_.size()) {}

  void find(std::span<const WordId> words, std::span<const Tag> held, Tag* tags) {
    steps_.open(words, held);
    arrivals_.resize(std::max(arrivals_.size(), words.size() * classes_.size()));
    const NameClass outside = classes_.outside();
    const Arrival staying{outside, classes_.continuing(outside)};
    prefetch();
    bool only_outside = start();
    for (uint32_t at = 1; at < words.size(); ++at) {
      if (only_outside && steps_.name_lead(at) < -width_) {
        arrivals(at)[outside] = staying;
      } else {
        only_outside = advance(at);
      }
    }
    for (NameClass each = 0; each < classes_.size(); ++each) scores_[each] += steps_.ending(each);
    auto state = static_cast<NameClass>(std::max_element(scores_.begin(), scores_.end()) - scores_.begin());
    for (size_t at = words.size(); at-- > 0; state = arrivals(at)[state].from)
      tags[at] = arrivals(at)[state].tag;
  }

 private:
  // The best step into a class. What follows does not depend on whether it opened the class or went on in it.
  struct Arrival {
    NameClass from;
    Tag tag;
  };

  Arrival* arrivals(size_t at) { return &arrivals_[at * classes_.size()]; }

  // For each step that may open a name, and the one after it.
  void prefetch() const {
    bool opened = true;
    for (uint32_t at = 1; at < steps_.length(); ++at) {
      const bool opens = steps_.name_lead(at) >= -width_;
      if (opens || opened) steps_.prefetch(at);
      opened = opens;
    }
  }

  bool start() {
    const auto opening = steps_.openings(0, classes_.boundary());
    for (NameClass each = 0; each < classes_.size(); ++each) {
      next_scores_[each] = opening(each);
      arrivals(0)[each] = {each, classes_.opening(each)};
    }
    return prune();
  }

  bool advance(uint32_t at) {
    Arrival* const into = arrivals(at);
    steps_.continuations(at, next_scores_.data());
    for (NameClass each = 0; each < classes_.size(); ++each) {
      next_scores_[each] += scores_[each];
      into[each] = {each, classes_.continuing(each)};
    }
    for (NameClass last = 0; last < classes_.size(); ++last) {
      if (scores_[last] == impossible) continue;
      const auto opening = steps_.openings(at, last);
      for (NameClass next = 0; next < classes_.size(); ++next) {
        const float score = scores_[last] + opening(next);
        if (score <= next_scores_[next]) continue;
        next_scores_[next] = score;
        into[next] = {last, classes_.opening(next)};
      }
    }
    return prune();
  }

  // Makes the next scores the present ones, against their best. True when no name is left in the beam.
  bool prune() {
    const float top = *std::max_element(next_scores_.begin(), next_scores_.end());
    uint32_t alive = 0;
    for (NameClass each = 0; each < classes_.size(); ++each) {
      const bool kept = next_scores_[each] - top >= -width_;
      scores_[each] = kept ? next_scores_[each] - top : impossible;
      alive += kept ? 1 : 0;
    }
    return alive == 1 && scores_[classes_.outside()] == 0;
  }

  Steps steps_;
  const Classes& classes_;
  float width_;
  std::vector<float> scores_;  // by class
  std::vector<float> next_scores_;
  std::vector<Arrival> arrivals_;  // by word and class
};

}  // namespace cotag::nymble

// How often the tokens of one type got each tag.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "engine/core/corpus/tagset.hpp"

namespace cotag {

class Votes {
 public:
  struct Tally {
    Tag tag = no_tag;
    double count = 0;
  };

  // no_tag is a token that abstains.
  void add(Tag tag, double weight = 1) {
    if (tag == no_tag) return;
    cast_ += weight;
    size_t rank = rank_of(tag);
    if (rank == tallies_.size()) tallies_.push_back({tag, 0});
    tallies_[rank].count += weight;
    for (; rank > 0 && tallies_[rank].count > tallies_[rank - 1].count; --rank)
      std::swap(tallies_[rank], tallies_[rank - 1]);
  }

  double cast() const { return cast_; }
  double of(Tag tag) const { return ranked(rank_of(tag)).count; }
  // Rank 0 has the most votes, and of equals the one that got there first. Past the last rank, no_tag.
  Tally ranked(size_t rank) const { return rank < tallies_.size() ? tallies_[rank] : Tally{}; }

 private:
  size_t rank_of(Tag tag) const { return std::ranges::find(tallies_, tag, &Tally::tag) - tallies_.begin(); }

  std::vector<Tally> tallies_;
  double cast_ = 0;
};

}  // namespace cotag

// Cleaning projected tags with what the other tokens of the same word got.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/core/corpus/corpus.hpp"

namespace cotag {

// How often the tokens of one type got each tag.
class Votes {
 public:
  struct Tally {
    Tag tag = no_tag;
    double count = 0;
  };

  // no_tag is a token that abstains.
  void add(Tag tag, double weight = 1);

  double cast() const { return cast_; }
  double of(Tag tag) const;
  // Rank 0 has the most votes, and of equals the one that got there first. Past the last rank, no_tag.
  Tally ranked(size_t rank) const { return rank < tallies_.size() ? tallies_[rank] : Tally{}; }

 private:
  std::vector<Tally> tallies_;
  double cast_ = 0;
};

// `tags` has one tag for each token of the text.

// Each token that has a tag, or with `fill` each token, gets the tag with the most weight in its word.
void take_majority(const Corpus& text, const std::vector<double>& weights, bool fill, std::vector<Tag>& tags);

// Yarowsky and Ngai's P(tag | word): the second tag keeps `second_share` of its tokens, and the first gets all
// the others.
void reestimate(const Corpus& text, double second_share, std::vector<Tag>& tags);

}  // namespace cotag

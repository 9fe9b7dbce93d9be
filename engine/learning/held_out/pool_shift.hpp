// How much harder the pool is than the seed's held-out words, which are often the first sentences of a text.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/core/host/tagger.hpp"
#include "engine/learning/material/material.hpp"

namespace cotag {

// The shares of words that have a label outside their fold.
struct KnownShares {
  // Whether the seed knows more of its own words than chance can explain.
  bool flatters() const;

  double held_out = 0;
  double pool = 0;
  uint32_t words = 0;  // held out
};

// Words are sorted by whether they have a label and by how sure the tagger is. Each sort is taken to be as
// often right in the pool as where it is held out. For spans, only words that are put in one count.
class PoolShift {
 public:
  // `fold_of` has a fold for each sentence of the seed, and `sample` a flag for each token.
  PoolShift(const Material& material, const std::vector<bool>& sample, const std::vector<uint32_t>& fold_of,
            uint32_t folds);

  const KnownShares& known() const { return known_; }
  // With a tagger that has not seen the fold. Different folds may be counted at once.
  void count(const Runtime& runtime, uint32_t fold, const Tagger& tagger, const Corpus& held_out);
  // To be added to the held-out score.
  double points() const;

 private:
  static constexpr size_t sureness_steps = 4;
  struct Sort {
    double pool = 0;
    double held_out = 0;
    double right = 0;
  };
  using Sorts = std::array<Sort, 2 * sureness_steps>;

  bool is_known(WordId word, uint32_t fold) const { return (labelled_in_[word] & ~(1U << fold)) != 0; }

  std::vector<uint32_t> labelled_in_;  // for each word, a bit for each fold, and one for all other labels
  std::vector<Corpus> samples_;        // of the pool, one for each fold
  std::vector<Sorts> sorts_;
  KnownShares known_;
};

}  // namespace cotag

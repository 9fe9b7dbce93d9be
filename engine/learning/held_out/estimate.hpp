// How well a tagger will do on new text, judged from its own seed.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/learning/eval/evaluation.hpp"
#include "engine/learning/held_out/pool_shift.hpp"
#include "engine/learning/material/material.hpp"

namespace cotag {

// In points. The truth lies between the bounds at least nine times in ten.
struct Interval {
  double value = 0;
  double low = 0;
  double high = 100;
};

struct Estimate {
  // Whether the interval is narrow enough for the value to be shown by itself.
  bool tells() const { return words_wanted == 0; }

  Interval score;                  // accuracy, or F1 for spans; 0 to 100 when too little could be held out
  uint32_t words = 0;              // the labelled words that it may rest on
  uint32_t words_wanted = 0;       // about how many more, drawn at random, would make it tell
  std::vector<Tally> by_sentence;  // what was held out; empty when too little could be
  double pool_shift = 0;           // in points, from the held-out words to the pool
  KnownShares known;
};

// Cross-validates the first training on the labels that were not chosen for being hard or new. It costs up to
// five trainings, which run in parallel.
Estimate estimate_score(const Runtime& runtime, const Settings& settings, const Material& material,
                        const Derived& derived);

// Its score with the shift to the pool.
Interval for_the_pool(const Estimate& estimate);

// From sentences that the caller has held out, which have so many labelled words.
Estimate estimate_from(std::vector<Tally> by_sentence, uint32_t words, bool spans);

// The first's score minus the second's. Both must have held out the same sentences.
Interval gain_over(const Estimate& first, const Estimate& second);

// For an estimate that does not tell: the reason and the remedy, as sentences that follow a colon.
std::string what_to_label(uint32_t words, uint32_t words_wanted);
// Where the seed flatters, as sentences: how that shows, and what to label. Else empty.
std::string doubt_about_seed(const Estimate& estimate, bool spans);

}  // namespace cotag

// The inner loops of a first-order chain: sums in floats for learning, and Viterbi in 16 bits for tagging.
#pragma once

#include <algorithm>
#include <cotag/sdk/sentences.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "plugins/sdk/kernels/rows.hpp"

namespace cotag::crf {

// Stored weights count in these steps.
using Score = int16_t;
inline constexpr float steps_per_nat = 256;
// In nats. The bounds keep sums of scores, and products of factors, in range.
inline constexpr float strongest_transition = 12;
inline constexpr float strongest_word = 60;
inline constexpr Score lowest_score = -32768;
inline constexpr uint32_t score_lanes = 16;

constexpr uint32_t score_width(uint32_t count) { return (count + score_lanes - 1) / score_lanes * score_lanes; }

// exp of the transition weights. Rows have kernels::padded(tags) floats, with zeros as padding.
struct Factors {
  uint32_t tags = 0;
  std::vector<float> from;  // from[before][tag]
  std::vector<float> into;  // into[tag][before]
};

// Rows have kernels::padded(tags) floats. `potentials` has exp of each word's scores; `marginals` gets
// P(tag | words). If not null, pairs[before][tag] gains `weight` times the expected count of that pair over its
// factor. `work` has room for 2 * length + 1 rows. Returns the log of the sum over all paths.
double forward_backward(const Factors& factors, const float* potentials, uint32_t length, float* marginals,
                        float* pairs, float weight, float* work);

// Adds the slope of a Gaussian prior to the gradient, and returns its penalty. A null centre is zero. Where the
// precision is zero there is no weight, and the gradient becomes zero.
float add_prior(float* gradient, const float* point, const float* centre, const float* precisions, size_t size);

// Rows have score_width(tags) scores, with lowest_score as padding.
struct Transitions {
  uint32_t tags = 0;
  std::vector<Score> from;
  std::vector<Score> into;     // and a last row of zeros, for the end of a sentence
  std::vector<Score> ceiling;  // one row: the most that a word may give each tag
  Score spread = 0;            // a tag further under the best than this leads to nothing better
};

// out = the sum of the rows, saturating. Reads and writes score_width(count) scores of each.
void sum_scores(Score* out, const Score* const* rows, size_t row_count, uint32_t count);

// A number from -1 to 1, in steps of 2^-15.
using Fraction = int16_t;
inline Fraction to_fraction(float value) {
  return static_cast<Fraction>(std::clamp(value * 32768, -32767.0F, 32767.0F));
}
// Each product is rounded, so the matrix counts in steps this many times as fine as a score's. That bounds a
// weight in it at 15 nats and their sum at 32, which the prior keeps them far under.
inline constexpr int finer = 4;
// out = the sum of fractions[i] * matrix row i. Rows have score_width(count) scores.
void weigh_rows(Score* out, const Fraction* fractions, const Score* matrix, size_t row_count, uint32_t count);

// Sums `rows_per_word` rows for each word, as sum_scores does, into a row of `scores`. Reads `tags` scores of
// each, and score_lanes at least.
void sum_word_scores(const Transitions& transitions, const Score* const* rows, uint32_t rows_per_word,
                     size_t length, Score* scores);

// The words of a sentence, among those of many.
struct Chain {
  uint32_t start;
  uint32_t length;
};

// Overwrites the scores. The chains come longest first.
void viterbi(const Transitions& transitions, Score* scores, std::span<const Chain> chains, sdk::Tag* tags);

}  // namespace cotag::crf

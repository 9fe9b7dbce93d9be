#include "plugins/taggers/crf/chain.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "plugins/taggers/crf/chain.cpp"
#include <hwy/foreach_target.h>
// This follows foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cotag::crf::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, kernels::row_lanes>;
using Scores = hn::CappedTag<Score, score_lanes>;

// out += scale * the sum of factors[i * stride] * matrix row i
HWY_INLINE void add_rows(float* out, const float* factors, size_t stride, const float* matrix, size_t count,
                         size_t width, float scale) {
  const Floats d;
  const size_t step = hn::Lanes(d);
  const auto times = hn::Set(d, scale);
  // In a large tagset most tags are all but impossible at each word.
  if (width > 64) {
    for (size_t index = 0; index < count; ++index) {
      if (factors[index * stride] < 1e-9F) continue;
      const auto factor = hn::Set(d, scale * factors[index * stride]);
      for (size_t at = 0; at < width; at += step) {
        hn::StoreU(hn::MulAdd(factor, hn::LoadU(d, matrix + index * width + at), hn::LoadU(d, out + at)), d,
                   out + at);
      }
    }
    return;
  }
  // Three sums at once hide the latency of the multiply-add. Past the row's end they repeat its last part.
  for (size_t at = 0; at < width; at += 3 * step) {
    const size_t middle = std::min(at + step, width - step);
    const size_t last = std::min(at + 2 * step, width - step);
    auto first_sum = hn::Zero(d);
    auto middle_sum = hn::Zero(d);
    auto last_sum = hn::Zero(d);
    for (size_t index = 0; index < count; ++index) {
      const auto factor = hn::Set(d, factors[index * stride]);
      const float* row = matrix + index * width;
      first_sum = hn::MulAdd(factor, hn::LoadU(d, row + at), first_sum);
      middle_sum = hn::MulAdd(factor, hn::LoadU(d, row + middle), middle_sum);
      last_sum = hn::MulAdd(factor, hn::LoadU(d, row + last), last_sum);
    }
    first_sum = hn::MulAdd(times, first_sum, hn::LoadU(d, out + at));
    middle_sum = hn::MulAdd(times, middle_sum, hn::LoadU(d, out + middle));
    last_sum = hn::MulAdd(times, last_sum, hn::LoadU(d, out + last));
    hn::StoreU(first_sum, d, out + at);
    hn::StoreU(middle_sum, d, out + middle);
    hn::StoreU(last_sum, d, out + last);
  }
}

// out = first * second * scale. Values that would soon be denormal, and so slow, become zero, and none
// overflows.
HWY_INLINE void multiply(float* out, const float* first, const float* second, float scale, size_t width) {
  const Floats d;
  for (size_t at = 0; at < width; at += hn::Lanes(d)) {
    const auto product =
        hn::Mul(hn::Mul(hn::LoadU(d, first + at), hn::Set(d, scale)), hn::LoadU(d, second + at));
    const auto bounded = hn::Min(product, hn::Set(d, 1e24F));
    hn::StoreU(hn::IfThenZeroElse(hn::Lt(product, hn::Set(d, 1e-18F)), bounded), d, out + at);
  }
}

// Never zero, so that a sentence without a possible path gives zeros and not NaN.
HWY_INLINE float inner(const float* first, const float* second, size_t width) {
  const Floats d;
  auto sum = hn::Zero(d);
  for (size_t at = 0; at < width; at += hn::Lanes(d))
    sum = hn::MulAdd(hn::LoadU(d, first + at), hn::LoadU(d, second + at), sum);
  return std::max(1e-30F, hn::GetLane(hn::SumOfLanes(d, sum)));
}

HWY_INLINE void fill(float* out, float value, size_t width) {
  const Floats d;
  for (size_t at = 0; at < width; at += hn::Lanes(d)) hn::StoreU(hn::Set(d, value), d, out + at);
}

double forward_backward(const Factors& factors, const float* potentials, uint32_t length, float* marginals,
                        float* pairs, float weight, float* work) {
  const size_t tags = factors.tags;
  const size_t width = kernels::padded(factors.tags);
  float* const forward = work;
  float* const ahead = forward + length * width;  // the paths from each word on, over the sum of all paths
  float* const row = ahead + length * width;
  double log_sum = 0;
  double product = 1;
  for (size_t at = 0; at < length; ++at) {
    fill(row, at == 0 ? 1 : 0, width);
    if (at > 0) add_rows(row, forward + (at - 1) * width, 1, factors.from.data(), tags, width, 1);
    const float sum = inner(row, potentials + at * width, width);
    multiply(forward + at * width, row, potentials + at * width, 1 / sum, width);
    ahead[at * width] = 1 / sum;
    product *= sum;
    if (product < 1e-200 || product > 1e200) log_sum += std::log(std::exchange(product, 1));
  }

  fill(row, 1, width);
  for (size_t at = length; at-- > 0;) {
    multiply(marginals + at * width, forward + at * width, row, 1, width);
    multiply(ahead + at * width, potentials + at * width, row, ahead[at * width], width);
    fill(row, 0, width);
    if (at > 0) add_rows(row, ahead + at * width, 1, factors.into.data(), tags, width, 1);
  }
  for (size_t before = 0; pairs != nullptr && before < tags; ++before) {
    add_rows(pairs + before * width, forward + before, width, ahead + width, length - 1, width, weight);
  }
  return log_sum + std::log(product);
}

float add_prior(float* gradient, const float* point, const float* centre, const float* precisions,
                size_t size) {
  const Floats d;
  auto penalty = hn::Zero(d);
  for (size_t at = 0; at < size; at += hn::Lanes(d)) {
    const auto offset =
        hn::Sub(hn::LoadU(d, point + at), centre == nullptr ? hn::Zero(d) : hn::LoadU(d, centre + at));
    const auto precision = hn::LoadU(d, precisions + at);
    const auto slope = hn::Mul(precision, offset);
    penalty = hn::MulAdd(slope, offset, penalty);
    hn::StoreU(hn::IfThenZeroElse(hn::Eq(precision, hn::Zero(d)), hn::Add(slope, hn::LoadU(d, gradient + at))),
               d, gradient + at);
  }
  return hn::GetLane(hn::SumOfLanes(d, penalty)) / 2;
}

HWY_INLINE auto sum_at(const Score* const* rows, size_t row_count, size_t at) {
  const Scores d;
  auto sum = hn::Zero(d);
  for (size_t row = 0; row < row_count; ++row) sum = hn::SaturatedAdd(sum, hn::LoadU(d, rows[row] + at));
  return sum;
}

void sum_scores(Score* out, const Score* const* rows, size_t row_count, uint32_t count) {
  const Scores d;
  for (size_t at = 0; at < score_width(count); at += hn::Lanes(d))
    hn::StoreU(sum_at(rows, row_count, at), d, out + at);
}

void weigh_rows(Score* out, const Fraction* fractions, const Score* matrix, size_t row_count, uint32_t count) {
  const Scores d;
  const size_t step = hn::Lanes(d);
  const size_t width = score_width(count);
  for (size_t at = 0; at < width; at += 3 * step) {
    const size_t middle = std::min(at + step, width - step);
    const size_t last = std::min(at + 2 * step, width - step);
    auto first_sum = hn::Zero(d);
    auto middle_sum = hn::Zero(d);
    auto last_sum = hn::Zero(d);
    for (size_t index = 0; index < row_count; ++index) {
      const auto fraction = hn::Set(d, fractions[index]);
      const Score* row = matrix + index * width;
      first_sum = hn::SaturatedAdd(first_sum, hn::MulFixedPoint15(fraction, hn::LoadU(d, row + at)));
      middle_sum = hn::SaturatedAdd(middle_sum, hn::MulFixedPoint15(fraction, hn::LoadU(d, row + middle)));
      last_sum = hn::SaturatedAdd(last_sum, hn::MulFixedPoint15(fraction, hn::LoadU(d, row + last)));
    }
    const auto coarser = hn::Set(d, to_fraction(1.0F / finer));
    hn::StoreU(hn::MulFixedPoint15(first_sum, coarser), d, out + at);
    hn::StoreU(hn::MulFixedPoint15(middle_sum, coarser), d, out + middle);
    hn::StoreU(hn::MulFixedPoint15(last_sum, coarser), d, out + last);
  }
}

void sum_word_scores(const Transitions& transitions, const Score* const* rows, uint32_t rows_per_word,
                     size_t length, Score* scores) {
  const Scores d;
  const size_t step = hn::Lanes(d);
  const size_t tags = transitions.tags;
  const size_t width = score_width(transitions.tags);
  const Score* const ceiling = transitions.ceiling.data();
  // The last vector of a row overlaps the one before it, and so touches no cache line beyond the row.
  const size_t last = std::max(tags, step) - step;
  for (size_t word = 0; word < length; ++word, rows += rows_per_word, scores += width) {
    for (size_t at = width - score_lanes; at < width; at += step)
      hn::StoreU(hn::Set(d, lowest_score), d, scores + at);
    for (size_t begin = 0; begin < tags; begin += 2 * step) {
      const size_t at = std::min(begin, last);
      const size_t other = std::min(begin + step, last);
      auto first = hn::Zero(d);
      auto second = hn::Zero(d);
#pragma GCC unroll 2
      for (size_t row = 0; row < rows_per_word; ++row) {
        first = hn::SaturatedAdd(first, hn::LoadU(d, rows[row] + at));
        second = hn::SaturatedAdd(second, hn::LoadU(d, rows[row] + other));
      }
      hn::StoreU(hn::Min(first, hn::LoadU(d, ceiling + at)), d, scores + at);
      hn::StoreU(hn::Min(second, hn::LoadU(d, ceiling + other)), d, scores + other);
    }
  }
}

// The first tag with the highest sum of the two rows.
HWY_INLINE size_t best_tag(const Score* first, const Score* second, size_t width) {
  const Scores d;
  const auto sum = [&](size_t at) HWY_ATTR {
    return hn::SaturatedAdd(hn::LoadU(d, first + at), hn::LoadU(d, second + at));
  };
  auto top = sum(0);
  for (size_t at = hn::Lanes(d); at < width; at += hn::Lanes(d)) top = hn::Max(top, sum(at));
  top = hn::MaxOfLanes(d, top);
  for (size_t at = 0;; at += hn::Lanes(d)) {
    const intptr_t lane = hn::FindFirstTrue(d, hn::Eq(sum(at), top));
    if (lane >= 0) return at + static_cast<size_t>(lane);
  }
}

// Turns a word's scores into those of the best paths up to it, less the best of all. `earlier` tags of the row
// before it lead there.
template <bool Skips>
HWY_INLINE void advance(const Score* moves_from, Score spread, size_t earlier, Score* row, size_t width) {
  const Scores d;
  const size_t step = hn::Lanes(d);
  auto top = hn::Set(d, lowest_score);
  for (size_t at = 0; at < width; at += 2 * step) {
    const size_t other = std::min(at + step, width - step);
    auto first = hn::Set(d, earlier == 0 ? 0 : lowest_score);
    auto second = first;
    const Score* moves = moves_from;
#pragma GCC unroll 4
    for (size_t before = 0; before < earlier; ++before, moves += width) {
      const Score so_far = (row - width)[before];
      if (Skips && so_far < -spread) continue;
      first = hn::Max(first, hn::SaturatedAdd(hn::Set(d, so_far), hn::LoadU(d, moves + at)));
      second = hn::Max(second, hn::SaturatedAdd(hn::Set(d, so_far), hn::LoadU(d, moves + other)));
    }
    first = hn::SaturatedAdd(first, hn::LoadU(d, row + at));
    second = hn::SaturatedAdd(second, hn::LoadU(d, row + other));
    hn::StoreU(first, d, row + at);
    hn::StoreU(second, d, row + other);
    top = hn::Max(top, hn::Max(first, second));
  }
  top = hn::MaxOfLanes(d, top);
  for (size_t at = 0; at < width; at += step)
    hn::StoreU(hn::SaturatedSub(hn::LoadU(d, row + at), top), d, row + at);
}

// Keeps no back pointers: finding the one that the best path needs is cheaper. The chains take turns, since
// each step in one must wait for the step before.
void viterbi(const Transitions& transitions, Score* scores, std::span<const Chain> chains, sdk::Tag* tags) {
  const size_t count = transitions.tags;
  const size_t width = score_width(transitions.tags);
  const Score* const from = transitions.from.data();
  const Score* const into = transitions.into.data();
  size_t active = chains.size();
  for (size_t word = 0; word < chains[0].length; ++word) {
    while (chains[active - 1].length <= word) --active;
    for (const Chain chain : chains.first(active)) {
      Score* const row = scores + (chain.start + word) * width;
      if (count > 4 * score_lanes) {
        advance<true>(from, transitions.spread, word == 0 ? 0 : count, row, width);
      } else {
        advance<false>(from, 0, word == 0 ? 0 : count, row, width);
      }
    }
  }
  for (size_t left = 0; left < chains[0].length; ++left) {
    for (const Chain chain : chains) {
      if (chain.length <= left) break;
      const size_t at = chain.start + chain.length - 1 - left;
      const size_t best =
          best_tag(scores + at * width, into + (left == 0 ? count : tags[at + 1]) * width, width);
      tags[at] = static_cast<sdk::Tag>(std::min(best, count - 1));
    }
  }
}

}  // namespace cotag::crf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cotag::crf {

HWY_EXPORT(forward_backward);
HWY_EXPORT(add_prior);
HWY_EXPORT(sum_scores);
HWY_EXPORT(weigh_rows);
HWY_EXPORT(sum_word_scores);
HWY_EXPORT(viterbi);

double forward_backward(const Factors& factors, const float* potentials, uint32_t length, float* marginals,
                        float* pairs, float weight, float* work) {
  return HWY_DYNAMIC_DISPATCH(forward_backward)(factors, potentials, length, marginals, pairs, weight, work);
}
float add_prior(float* gradient, const float* point, const float* centre, const float* precisions,
                size_t size) {
  return HWY_DYNAMIC_DISPATCH(add_prior)(gradient, point, centre, precisions, size);
}
void sum_scores(Score* out, const Score* const* rows, size_t row_count, uint32_t count) {
  HWY_DYNAMIC_DISPATCH(sum_scores)(out, rows, row_count, count);
}
void weigh_rows(Score* out, const Fraction* fractions, const Score* matrix, size_t row_count, uint32_t count) {
  HWY_DYNAMIC_DISPATCH(weigh_rows)(out, fractions, matrix, row_count, count);
}
void sum_word_scores(const Transitions& transitions, const Score* const* rows, uint32_t rows_per_word,
                     size_t length, Score* scores) {
  HWY_DYNAMIC_DISPATCH(sum_word_scores)(transitions, rows, rows_per_word, length, scores);
}
void viterbi(const Transitions& transitions, Score* scores, std::span<const Chain> chains, sdk::Tag* tags) {
  HWY_DYNAMIC_DISPATCH(viterbi)(transitions, scores, chains, tags);
}

}  // namespace cotag::crf
#endif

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

void add_rounded(Score* out, const float* row, float scale, uint32_t count) {
  const Floats d;
  const hn::Rebind<Score, Floats> narrow;
  for (size_t at = 0; at < kernels::padded(count); at += hn::Lanes(d)) {
    const auto rounded =
        hn::DemoteTo(narrow, hn::NearestInt(hn::Mul(hn::LoadU(d, row + at), hn::Set(d, scale))));
    hn::StoreU(hn::SaturatedAdd(rounded, hn::LoadU(narrow, out + at)), narrow, out + at);
  }
}

void sum_word_scores(const Transitions& transitions, const Score* const* rows, uint32_t rows_per_word,
                     uint32_t length, Score* scores) {
  const Scores d;
  const size_t width = score_width(transitions.tags);
  for (size_t word = 0; word < length; ++word) {
    for (size_t at = 0; at < width; at += hn::Lanes(d)) {
      const auto sum = sum_at(rows + word * rows_per_word, rows_per_word, at);
      hn::StoreU(hn::Min(sum, hn::LoadU(d, transitions.ceiling.data() + at)), d, scores + word * width + at);
    }
  }
}

// The first tag with the highest sum of the two rows, of which the second may be null.
HWY_INLINE sdk::Tag best_tag(const Score* first, const Score* second, size_t width) {
  const Scores d;
  const auto sum = [&](size_t at) HWY_ATTR {
    return second == nullptr ? hn::LoadU(d, first + at)
                             : hn::SaturatedAdd(hn::LoadU(d, first + at), hn::LoadU(d, second + at));
  };
  auto top = sum(0);
  for (size_t at = hn::Lanes(d); at < width; at += hn::Lanes(d)) top = hn::Max(top, sum(at));
  top = hn::MaxOfLanes(d, top);
  for (size_t at = 0;; at += hn::Lanes(d)) {
    const intptr_t lane = hn::FindFirstTrue(d, hn::Eq(sum(at), top));
    if (lane >= 0) return static_cast<sdk::Tag>(at + static_cast<size_t>(lane));
  }
}

// Keeps no back pointers: finding the one that the best path needs is cheaper.
void viterbi(const Transitions& transitions, Score* scores, uint32_t length, sdk::Tag* tags) {
  const Scores d;
  const size_t step = hn::Lanes(d);
  const size_t width = score_width(transitions.tags);
  const bool skips = transitions.tags > 4 * score_lanes;
  for (size_t word = 0; word < length; ++word) {
    Score* const row = scores + word * width;
    auto top = hn::Set(d, lowest_score);
    for (size_t at = 0; at < width; at += 2 * step) {
      const size_t other = std::min(at + step, width - step);
      auto first = hn::Set(d, word == 0 ? 0 : lowest_score);
      auto second = first;
      for (size_t before = 0; word > 0 && before < transitions.tags; ++before) {
        const Score so_far = (row - width)[before];
        if (skips && so_far < -transitions.spread) continue;
        const Score* const moves = transitions.from.data() + before * width;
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
  for (size_t word = length; word-- > 0;) {
    const Score* const moves = word + 1 == length ? nullptr : transitions.into.data() + tags[word + 1] * width;
    tags[word] = std::min<sdk::Tag>(best_tag(scores + word * width, moves, width), transitions.tags - 1);
  }
}

}  // namespace cotag::crf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cotag::crf {

HWY_EXPORT(forward_backward);
HWY_EXPORT(add_prior);
HWY_EXPORT(sum_scores);
HWY_EXPORT(add_rounded);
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
void add_rounded(Score* out, const float* row, float scale, uint32_t count) {
  HWY_DYNAMIC_DISPATCH(add_rounded)(out, row, scale, count);
}
void sum_word_scores(const Transitions& transitions, const Score* const* rows, uint32_t rows_per_word,
                     uint32_t length, Score* scores) {
  HWY_DYNAMIC_DISPATCH(sum_word_scores)(transitions, rows, rows_per_word, length, scores);
}
void viterbi(const Transitions& transitions, Score* scores, uint32_t length, sdk::Tag* tags) {
  HWY_DYNAMIC_DISPATCH(viterbi)(transitions, scores, length, tags);
}

}  // namespace cotag::crf
#endif

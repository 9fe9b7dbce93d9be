// Chooses a paragraph's sentences from the odds of each gap and from how long sentences are.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>
#include <span>
#include <vector>

namespace cotag::sentencer {

// A gap that may start a sentence.
struct Candidate {
  uint32_t word;
  double log_odds;
};

class Lengths {
 public:
  // Of the logarithm of a sentence's length.
  Lengths(double mean, double deviation) {
    // Gaps that are decided one by one give geometric lengths. This is the step from those to log-normal ones,
    // within bounds, so that a sure mark still ends a sentence of any length.
    const double usual = std::max(2.0, std::exp(mean + deviation * deviation / 2));
    for (size_t words = 1; words < bonus_.size(); ++words) {
      const auto length = static_cast<double>(words);
      const double distance = (std::log(length) - mean) / deviation;
      const double normal =
          -distance * distance / 2 - std::log(length * deviation * std::sqrt(2 * std::numbers::pi));
      const double geometric = (length - 1) * std::log(1 - 1 / usual) - std::log(usual);
      bonus_[words] = std::clamp(normal - geometric, -2.5, 2.5);
    }
  }

  // The candidates begin with the paragraph's first word and end after its last. start(word) is called for
  // those that give the most sentences with both ends right, by expectation, where each costs `doubt`.
  template <class Start>
  void choose(std::span<const Candidate> gaps, double doubt, const Start& start) const {
    const size_t last = gaps.size() - 1;
    const auto score = [&](size_t from, size_t to) {
      return gaps[to].log_odds + bonus_[std::min<size_t>(gaps[to].word - gaps[from].word, bonus_.size() - 1)];
    };
    // No sentence passes over gaps whose odds together are this high, as a logarithm.
    constexpr double certain = 9;
    std::vector<size_t> earliest(gaps.size());
    std::vector<double> passed(gaps.size());
    std::vector<double> ahead(gaps.size(), never);
    std::vector<double> behind(gaps.size(), never);
    ahead[0] = behind[last] = 0;
    for (size_t to = 1, from = 0; to <= last; ++to) {
      passed[to] = passed[to - 1] + sum_of(0, gaps[to].log_odds);
      while (passed[to - 1] - passed[from] > certain || to - from > most_candidates) ++from;
      earliest[to] = from;
      for (size_t at = from; at < to; ++at) ahead[to] = sum_of(ahead[to], ahead[at] + score(at, to));
    }
    for (size_t to = last; to > 0; --to) {
      for (size_t at = earliest[to]; at < to; ++at) behind[at] = sum_of(behind[at], behind[to] + score(at, to));
    }
    std::vector<double> gains(gaps.size(), never);
    std::vector<size_t> best(gaps.size());
    gains[0] = 0;
    for (size_t to = 1; to <= last; ++to) {
      for (size_t at = earliest[to]; at < to; ++at) {
        const double gain = gains[at] + std::exp(ahead[at] + score(at, to) + behind[to] - ahead[last]) - doubt;
        if (gain <= gains[to]) continue;
        gains[to] = gain;
        best[to] = at;
      }
    }
    for (size_t at = last; at > 0;) start(gaps[at = best[at]].word);
  }

 private:
  static constexpr double never = std::numeric_limits<double>::lowest();
  static constexpr size_t most_candidates = 60;

  // Of two logarithms.
  static double sum_of(double one, double other) {
    const double high = std::max(one, other);
    const double low = std::min(one, other);
    return low < high - 12 ? high : high + std::log(1 + std::exp(static_cast<float>(low - high)));
  }

  std::array<double, 256> bonus_{};
};

}  // namespace cotag::sentencer

// Emissions that depend on two tags, as factors on the plain one. By Bayes's rule
//   P(word | neighbour, tag) / P(word | tag) = P(neighbour | word, tag) / P(neighbour | tag),
// and a row holds the weighted logarithm of that for each tag that the neighbour may have. A word backs off
// to the rare words of its kind.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cotag/sdk/hmm/counts.hpp>
#include <cotag/sdk/type_memo.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace cotag::sdk::hmm {

class Neighbours {
 public:
  Neighbours(const Counts& counts, const Transitions& transitions, const Settings& settings)
      : exponents_(settings.exponents),
        log_weights_(settings.smoothing == Smoothing::log),
        width_(transitions.boundary() + 1U),
        rows_(width_),
        starts_(size_t{word_kinds} * width_ * 2) {
    for (Tag last = 0; last < width_; ++last) {
      for (const TagCount& cell : transitions.bigrams(last)) {
        all_.add(neighbour_key(0, last, right), cell.tag, cell.count);
        all_.add(neighbour_key(0, cell.tag, left), last, cell.count);
      }
    }
    for (uint32_t kind = 0; kind < word_kinds; ++kind) {
      for (Tag tag = 0; tag < transitions.boundary(); ++tag) {
        for (const Side side : {left, right}) add_kind_row(counts, kind, tag, side);
      }
    }
  }

  // All zeros.
  const float* neutral() const { return rows_.data(); }
  const float* of_kind(WordKind kind, Tag tag, Side side) const {
    return rows_.data() + starts_[index_of(kind, tag, side)];
  }

  const float* of_word(const Counts& counts, const WordForm& form, Tag tag, Side side, Arena& arena) const {
    const float* const fallback = of_kind(form.kind, tag, side);
    if (exponents_[side] == 0) return fallback;
    const CountRow beside = counts.tallies().neighbours[neighbour_key(form.key, tag, side)];
    if (!is_worth_a_row(beside)) return fallback;
    auto* const own = arena.allocate<float>(width_);
    fill(beside, tag, side, log_weights_ ? 0 : witten_bell_weight(beside, 2.5), fallback, own);
    return own;
  }

 private:
  size_t index_of(uint32_t kind, Tag tag, Side side) const { return (size_t{kind} * width_ + tag) * 2 + side; }

  // With many tags a row is large, and a few counts say little.
  bool is_worth_a_row(CountRow beside) const { return beside.total * 64 >= width_; }

  void add_kind_row(const Counts& counts, uint32_t kind, Tag tag, Side side) {
    const CountRow beside = counts.kind_neighbours()[neighbour_key(kind, tag, side)];
    if (exponents_[side] == 0 || !is_worth_a_row(beside) || beside.size() * 64 < width_) return;
    const size_t start = starts_[index_of(kind, tag, side)] = rows_.size();
    rows_.resize(start + width_);
    fill(beside, tag, side, witten_bell_weight(beside, 10), neutral(), rows_.data() + start);
  }

  // A weight of 0 asks for the log weights, which differ from count to count.
  void fill(CountRow beside, Tag tag, Side side, double weight, const float* fallback, float* row) const {
    const CountRow all = all_[neighbour_key(0, tag, side)];
    const float exponent = exponents_[side];
    const auto rest = [&](double count) {
      return std::max(1e-9, 1 - (weight > 0 ? weight : log_weight(count)));
    };
    const float unseen = exponent * std::log(static_cast<float>(rest(0)));
    for (uint32_t other = 0; other < width_; ++other) row[other] = fallback[other] + unseen;
    for (const TagCount& cell : beside) {
      const double usual = std::max(all.of(cell.tag), cell.count) / std::max(all.total, beside.total);
      const double kept = rest(cell.count);
      const double ratio = (1 - kept) * cell.count / beside.total / usual;
      row[cell.tag] =
          exponent * std::log(static_cast<float>(ratio + kept * std::exp(fallback[cell.tag] / exponent)));
    }
  }

  std::array<float, 2> exponents_;
  bool log_weights_;
  uint32_t width_;
  TagCounts all_;            // the tags beside any word
  std::vector<float> rows_;  // the neutral one, then those of the kinds
  std::vector<size_t> starts_;
};

}  // namespace cotag::sdk::hmm

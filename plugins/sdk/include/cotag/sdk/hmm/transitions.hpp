// Smoothed tag trigrams. The boundary of a sentence is the tag after the last real one.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cotag/sdk/lattice.hpp>
#include <cotag/sdk/tag_counts.hpp>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace cotag::sdk::hmm {

// In the order of an option's choices.
enum class Smoothing : uint8_t { deleted, log, witten_bell };

// An unlabelled word is no_tag, and its neighbours then count as a bigram or a unigram.
constexpr uint64_t history_key(Tag before, Tag last) { return uint64_t{before} << 16U | last; }

// Thede and Harper's weight for an event that was seen so many times.
inline double log_weight(double count) { return 1 - 1 / (std::log10(count + 1) + 2); }

inline double witten_bell_weight(CountRow row, double strength) {
  if (row.empty()) return 0;
  double kinds = 0;
  for (const TagCount& cell : row) kinds += std::min(1.0, cell.count);
  // Under 1 however large the counts, so that nothing becomes impossible.
  return std::min(1 - 1e-9, row.total / (row.total + strength * std::max(1.0, kinds)));
}

class Transitions {
 public:
  Transitions(const TagCounts& trigrams, const Tags& tags, Smoothing smoothing)
      : tags_(tags), size_(tags.size() + 1), smoothing_(smoothing), unigrams_(size_) {
    trigrams.each([&](uint64_t key, CountRow row) {
      const auto last = static_cast<Tag>(key);
      if (last < size_) bigrams_.add(last, row);
      if (last < size_ && key >> 16U < size_) trigrams_.add(key, row);
      for (const TagCount& cell : row) unigrams_[cell.tag] += cell.count;
      total_ += row.total;
    });
    for (Tag tag = 0; tag < size_; ++tag) priors_.push_back((unigrams_[tag] + 0.5) / (total_ + 0.5 * size_));
    if (smoothing == Smoothing::deleted) delete_and_interpolate();
    if (size_ <= most_for_table) fill_table();
  }

  Tag boundary() const { return static_cast<Tag>(size_ - 1); }
  double prior(Tag tag) const { return priors_[tag]; }
  CountRow bigrams(Tag last) const { return bigrams_[last]; }

  // False when there are too many tags for a table of all trigrams.
  bool has_table() const { return !table_.empty(); }
  // log P(tag | before, last) for every tag.
  const float* table_row(Tag before, Tag last) const { return table_.data() + (before * size_ + last) * size_; }

  // The same for some tags, written at scores[tag].
  [[gnu::noinline]] void score(Tag before, Tag last, std::span<const Tag> tags, float* scores) const {
    const Context context = context_of(trigrams_[history_key(before, last)], bigrams_[last]);
    for (const Tag tag : tags) {
      const double probability = mix(context, context.trigrams.of(tag), context.bigrams.of(tag), tag);
      scores[tag] = tags_.may_follow(last, tag) ? std::log(static_cast<float>(probability)) : impossible;
    }
  }

 private:
  static constexpr uint32_t most_for_table = 128;

  struct Context {
    CountRow trigrams;
    CountRow bigrams;
    double third = 0;   // the trigram's share
    double second = 0;  // the bigram's share of the rest
    double scale = 1;
  };

  // Brants's estimate: each trigram votes for the order that best predicts it from all the others.
  void delete_and_interpolate() {
    const auto without_one = [](double count, double total) {
      return total > 1 ? std::max(0.0, count - 1) / (total - 1) : 0;
    };
    std::array<double, 3> votes{1, 1, 1};
    trigrams_.each([&](uint64_t key, CountRow row) {
      const CountRow shorter = bigrams_[static_cast<Tag>(key)];
      for (const TagCount& cell : row) {
        const std::array estimates{without_one(unigrams_[cell.tag], total_),
                                   without_one(shorter.of(cell.tag), shorter.total),
                                   without_one(cell.count, row.total)};
        votes[std::max_element(estimates.begin(), estimates.end()) - estimates.begin()] += cell.count;
      }
    });
    third_ = votes[2] / (votes[0] + votes[1] + votes[2]);
    second_ = votes[1] / (votes[0] + votes[1]);
  }

  Context context_of(CountRow trigrams, CountRow bigrams) const {
    Context context{trigrams, bigrams, trigrams.empty() ? 0 : third_, bigrams.empty() ? 0 : second_};
    if (smoothing_ == Smoothing::witten_bell) {
      context.third = witten_bell_weight(trigrams, 16);
      context.second = witten_bell_weight(bigrams, 4);
    } else if (smoothing_ == Smoothing::log) {
      // Its weights differ from tag to tag, so the sum is not 1 by itself.
      double sum = 0.25;
      for (const TagCount& cell : bigrams) {
        sum += mix(context, trigrams.of(cell.tag), cell.count, cell.tag) - 0.25 * priors_[cell.tag];
      }
      context.scale = 1 / sum;
    }
    return context;
  }

  double mix(const Context& context, double trigram, double bigram, Tag tag) const {
    const double third = smoothing_ == Smoothing::log ? log_weight(trigram) : context.third;
    const double second = smoothing_ == Smoothing::log ? log_weight(bigram) : context.second;
    const double shorter =
        (bigram > 0 ? second * bigram / context.bigrams.total : 0) + (1 - second) * priors_[tag];
    return context.scale *
           ((trigram > 0 ? third * trigram / context.trigrams.total : 0) + (1 - third) * shorter);
  }

  void fill_table() {
    std::vector<Tag> all(size_);
    std::iota(all.begin(), all.end(), Tag{0});
    table_.resize(size_t{size_} * size_ * size_);
    for (const Tag last : all) {
      const float* unseen = nullptr;  // all histories that were never seen score alike
      for (const Tag before : all) {
        float* const row = table_.data() + (size_t{before} * size_ + last) * size_;
        const bool seen = !trigrams_[history_key(before, last)].empty();
        if (!seen && unseen != nullptr) {
          std::copy_n(unseen, size_, row);
          continue;
        }
        score(before, last, all, row);
        if (!seen) unseen = row;
      }
    }
  }

  Tags tags_;
  uint32_t size_;
  Smoothing smoothing_;
  TagCounts trigrams_;
  TagCounts bigrams_;
  std::vector<double> unigrams_;
  std::vector<double> priors_;
  double total_ = 0;
  double third_ = 0;
  double second_ = 0;
  std::vector<float> table_;
};

}  // namespace cotag::sdk::hmm

#include "engine/learning/eval/significance.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cotag/sdk/random.hpp>

namespace cotag {
namespace {

constexpr size_t samples = 10'000;

// All that the two scores need of some sentences: each is 2 * correct / size.
template <class Count>
struct Paired {
  Count first_correct = 0;
  Count first_size = 0;
  Count second_correct = 0;
  Count second_size = 0;

  template <class Other>
  void add(const Paired<Other>& other) {
    first_correct += other.first_correct;
    first_size += other.first_size;
    second_correct += other.second_correct;
    second_size += other.second_size;
  }
  Paired swapped() const { return {second_correct, second_size, first_correct, first_size}; }
  double difference() const {
    return Tally::percent(2 * first_correct, first_size) - Tally::percent(2 * second_correct, second_size);
  }
  bool operator==(const Paired&) const = default;
};

// Small, so that a large test set stays in the cache.
using Sentence = Paired<uint32_t>;
using Sum = Paired<uint64_t>;

Sentence paired(const Tally& first, const Tally& second) {
  return {static_cast<uint32_t>(first.correct), static_cast<uint32_t>(first.predicted + first.gold),
          static_cast<uint32_t>(second.correct), static_cast<uint32_t>(second.predicted + second.gold)};
}

}  // namespace

Comparison compare(const Runtime& runtime, const std::vector<Tally>& first, const std::vector<Tally>& second,
                   uint64_t random_seed) {
  std::vector<Sentence> sentences;
  std::vector<std::array<Sentence, 2>> differing;
  Sum all;
  Sum level;  // of the sentences that a swap would not change
  for (size_t index = 0; index < first.size(); ++index) {
    const Sentence& sentence = sentences.emplace_back(paired(first[index], second[index]));
    all.add(sentence);
    sentence == sentence.swapped() ? level.add(sentence) : differing.push_back({sentence, sentence.swapped()});
  }

  const double observed = all.difference();
  std::vector<double> differences(samples);
  std::atomic<size_t> as_extreme = 0;
  runtime.parallel_for(samples, [&](size_t sample, uint32_t /*worker*/) {
    sdk::Random random(sdk::combine(random_seed, sample));
    Sum drawn;
    for (size_t left = sentences.size(); left > 0; --left) drawn.add(sentences[random.below(sentences.size())]);
    differences[sample] = drawn.difference();
    Sum swapped = level;
    for (const auto& ways : differing) swapped.add(ways[random.below(2)]);
    if (std::abs(swapped.difference()) >= std::abs(observed) - 1e-9) ++as_extreme;
  });
  std::ranges::sort(differences);
  return {observed, differences[samples / 40], differences[samples - 1 - samples / 40],
          static_cast<double>(as_extreme + 1) / (samples + 1)};
}

}  // namespace cotag

#include "engine/eval/significance.hpp"

#include <algorithm>
#include <cmath>
#include <cotag/sdk/random.hpp>

namespace cotag {
namespace {

constexpr size_t samples = 10'000;

// draw(index) gives the two tallies that stand for that sentence.
template <class Draw>
double difference_of(size_t count, const Draw& draw) {
  Tally first;
  Tally second;
  for (size_t index = 0; index < count; ++index) {
    const std::pair<const Tally*, const Tally*> drawn = draw(index);
    first += *drawn.first;
    second += *drawn.second;
  }
  return first.f1() - second.f1();
}

}  // namespace

Comparison compare(const std::vector<Tally>& first, const std::vector<Tally>& second, uint64_t random_seed) {
  sdk::Random random(random_seed);
  const size_t count = first.size();
  const auto as_found = [&](size_t index) { return std::pair(&first[index], &second[index]); };
  const auto resampled = [&](size_t) { return as_found(random.below(count)); };
  const auto swapped = [&](size_t index) {
    return random.below(2) == 0 ? as_found(index) : std::pair(&second[index], &first[index]);
  };

  const double observed = difference_of(count, as_found);
  std::vector<double> differences(samples);
  size_t as_extreme = 0;
  for (double& difference : differences) {
    difference = difference_of(count, resampled);
    if (std::abs(difference_of(count, swapped)) >= std::abs(observed) - 1e-9) ++as_extreme;
  }
  std::sort(differences.begin(), differences.end());
  return {observed, differences[samples / 40], differences[samples - 1 - samples / 40],
          static_cast<double>(as_extreme + 1) / (samples + 1)};
}

}  // namespace cotag

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/tools/labelling/corpus/checking.hpp"

namespace cotag::labelling {
namespace {

// Doubts are counted in steps of their log odds.
constexpr size_t doubt_steps = 256;
constexpr double widest_odds = 10;
// Before any check, the model's doubts are taken at their word, give or take so much in log odds and in slope.
constexpr double prior_shift = 0.4;
constexpr double prior_slope = 0.12;
// The model changes as it learns, so a check counts half when this share of all has come after it.
constexpr double half_life_share = 0.15;
constexpr double least_half_life = 200;
// What a line through the checks cannot know, as a share of the errors.
constexpr double misfit = 0.15;
constexpr double nine_in_ten = 1.645;

using Steps = std::array<double, doubt_steps>;

size_t step_of(float confidence) {
  const double odds = std::log((1.000001 - confidence) / (confidence + 0.000001));
  return static_cast<size_t>(std::clamp((odds / widest_odds + 1) / 2 * doubt_steps, 0.0, doubt_steps - 1.0));
}

double odds_at(size_t step) { return (2 * (static_cast<double>(step) + 0.5) / doubt_steps - 1) * widest_odds; }

// How likely a guess is wrong: a logistic regression on the log odds of its doubt, by Newton's method.
class Calibration {
 public:
  Calibration(const Steps& checked, const Steps& wrong) {
    constexpr int iterations = 30;
    for (int iteration = 0; iteration < iterations; ++iteration) {
      curvature_ = {1 / (prior_shift * prior_shift), 0, 1 / (prior_slope * prior_slope)};
      std::array<double, 2> gradient{-shift_ * curvature_[0], (1 - slope_) * curvature_[2]};
      for (size_t step = 0; step < doubt_steps; ++step) {
        const double odds = odds_at(step);
        const double miss = wrong[step] - checked[step] * chance(step);
        const double weight = checked[step] * chance(step) * (1 - chance(step));
        gradient = {gradient[0] + miss, gradient[1] + miss * odds};
        curvature_ = {curvature_[0] + weight, curvature_[1] + weight * odds,
                      curvature_[2] + weight * odds * odds};
      }
      const auto [to_shift, to_slope] = solved(gradient);
      const double damping = std::max({1.0, std::abs(to_shift), 4 * std::abs(to_slope)});
      shift_ += to_shift / damping;
      slope_ += to_slope / damping;
    }
  }

  double chance(size_t step) const { return 1 / (1 + std::exp(-shift_ - slope_ * odds_at(step))); }

  // Of the number of errors among these words.
  double variance(const Steps& words) const {
    std::array<double, 2> change{};
    for (size_t step = 0; step < doubt_steps; ++step) {
      const double weight = words[step] * chance(step) * (1 - chance(step));
      change = {change[0] + weight, change[1] + weight * odds_at(step)};
    }
    const std::array<double, 2> scaled = solved(change);
    return change[0] + change[0] * scaled[0] + change[1] * scaled[1];
  }

 private:
  std::array<double, 2> solved(const std::array<double, 2>& vector) const {
    const auto [a, b, c] = curvature_;
    return {(c * vector[0] - b * vector[1]) / (a * c - b * b),
            (a * vector[1] - b * vector[0]) / (a * c - b * b)};
  }

  double shift_ = 0;
  double slope_ = 1;
  std::array<double, 3> curvature_{};
};

Calibration calibration_of(const Labels& labels, const std::string& layer, size_t& count) {
  std::vector<const Check*> checks;
  for (const auto& [change, some] : labels.checks) {
    for (const Check& check : *some) {
      if (check.layer == layer) checks.push_back(&check);
    }
  }
  count = checks.size();
  const double half_life = std::max(least_half_life, half_life_share * static_cast<double>(count));
  Steps checked{};
  Steps wrong{};
  for (size_t at = 0; at < count; ++at) {
    const double weight = std::exp2(-static_cast<double>(count - at) / half_life);
    checked[step_of(checks[at]->confidence)] += weight;
    wrong[step_of(checks[at]->confidence)] += checks[at]->was_right ? 0 : weight;
  }
  return {checked, wrong};
}

// Going from the most doubted down, and without what the model learns on the way.
size_t words_to_mend(const Steps& words, const Calibration& calibration, double errors) {
  double count = 0;
  for (size_t step = doubt_steps; errors > 0 && step-- > 0;) {
    count += std::min(words[step], errors / calibration.chance(step));
    errors -= words[step] * calibration.chance(step);
  }
  return static_cast<size_t>(std::ceil(count));
}

}  // namespace

std::optional<Rightness> rightness_of(const TaggedPool& pool, size_t column) {
  const LayerTags& layer = pool.labels->layers[column];
  const Model* model = (column == 0 ? pool.knowledge.first : pool.knowledge.later).thing.get();
  if (model == nullptr || find_layer(model->layers, layer.name) == nullptr) return std::nullopt;
  // A tagger that has only a dictionary to go by does not know what it lacks.
  if (pool.labels->count() == 0) return std::nullopt;
  Rightness found;
  const Calibration calibration = calibration_of(*pool.labels, layer.name, found.checks);
  const uint32_t outside = layer.has_spans() ? pool.columns[column].values.find("O") : StringTable::absent;
  Steps words{};
  double total = 0;
  for (const TaggedPool::Cell& cell : pool.columns[column].cells) {
    const size_t step = step_of(cell.confidence);
    const bool is_guess = cell.by == TaggedPool::By::model;
    words[step] += is_guess ? 1 : 0;
    total += cell.value != outside ? 1 : is_guess ? calibration.chance(step) : 0;
  }
  double errors = 0;
  for (size_t step = 0; step < doubt_steps; ++step) errors += words[step] * calibration.chance(step);
  const double spread =
      errors == 0 ? 1
                  : std::exp(nine_in_ten *
                             std::sqrt(calibration.variance(words) / (errors * errors) + misfit * misfit));
  const auto score = [&](double wrong) {
    // Each error that a span lacks also adds a word to those that count.
    const double more = layer.has_spans() ? std::max(0.0, wrong - errors) / 2 : 0;
    return std::max(0.0, 100 - 100 * wrong / std::max(total + more, 1.0));
  };
  found.score = {score(errors), score(errors * spread), score(errors / spread)};
  found.to_98 = words_to_mend(words, calibration, errors - 0.02 * total);
  found.to_99 = words_to_mend(words, calibration, errors - 0.01 * total);
  return found;
}

}  // namespace cotag::labelling

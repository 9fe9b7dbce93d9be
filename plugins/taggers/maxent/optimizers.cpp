#include "plugins/taggers/maxent/optimizers.hpp"

#include <cotag/sdk/random.hpp>

namespace cotag::maxent {
namespace {

// P(tag | event) under the weights as they are now.
class Predictor {
 public:
  Predictor(Host host, const Events& events, const Weights& weights)
      : host_(host), events_(events), weights_(weights), buffer_(events.most_active()), row_(weights.width()) {}

  float* predict(const Events::Event& event, bool with_spelling = true) {
    if (++calls_ % 1024 == 0) host_.stop_if_cancelled();
    active_ = events_.gather(event, with_spelling, buffer_.data());
    std::fill(row_.begin(), row_.end(), 0.0F);
    weights_.add_rows(active_, row_.data());
    kernels::softmax(row_.data(), weights_.tag_count());
    return row_.data();
  }

  // Of the last event.
  std::span<const PredicateId> active() const { return active_; }

 private:
  Host host_;
  const Events& events_;
  const Weights& weights_;
  std::vector<PredicateId> buffer_;
  std::span<const PredicateId> active_;
  std::vector<float> row_;
  uint32_t calls_ = 0;
};

float step_size(float rate, float squares) { return rate / std::sqrt(squares + 1); }

// The prior's part of a pass, taken in one step.
void shrink(float rate, float precision, Weights& weights) {
  const auto apply = [&](float* begin, float* end, float squares) {
    const float factor = 1 / (1 + step_size(rate, squares) * precision);
    kernels::add_scaled(begin, begin, factor - 1, static_cast<size_t>(end - begin));
  };
  const PredicateId own = std::min(weights.size(), weights.own_rows());
  for (PredicateId id = 1; id < own; ++id)
    apply(weights.row(id), weights.row(id) + weights.width(), weights.squares[id]);
  // Only rare predicates lie over each other, and their squares are small.
  float* const values = weights.values.data();
  apply(values + size_t{own} * weights.width(), values + weights.values.size(), 1);
}

// Solves observed = expected * exp(most * change) + (weight + change) * precision by Newton's method.
double scaling_step(double observed, double expected, double weight, double most, double precision) {
  double change = 0;
  for (int round = 0; round < 20; ++round) {
    const double scaled = change == 0 ? expected : expected * std::exp(most * change);
    const double move = (observed - scaled - (weight + change) * precision) / (most * scaled + precision);
    change += std::min(move, 2 / most);
    if (std::abs(move) * most < 0.05) break;
  }
  return change;
}

}  // namespace

void fit_adagrad(Host host, const Events& events, Schedule schedule, Weights& weights) {
  constexpr float first_rate = 0.3F;
  // Most events are soon predicted well, and their steps would be time lost.
  constexpr float negligible = 0.02F;
  Predictor predictor(host, events, weights);
  Random random(schedule.random_seed);
  std::vector<Events::Event> order = events.all();
  for (uint32_t pass = 0; pass < schedule.iterations; ++pass) {
    const float left = 1 - static_cast<float>(pass) / static_cast<float>(schedule.iterations);
    const float rate = first_rate * std::min(1.0F, 2 * left);
    if (schedule.precision > 0) shrink(rate, schedule.precision, weights);
    random.shuffle(order);
    for (size_t index = 0; index < order.size(); ++index) {
      const Events::Event& event = order[index];
      events.prefetch(order[std::min(index + 8, order.size() - 1)],
                      order[std::min(index + 4, order.size() - 1)]);
      float* const gradient =
          predictor.predict(event, !event.automatic || random.uniform() >= schedule.dropout);
      if (event.weight * (1 - gradient[event.tag]) < negligible * std::min(1.0F, event.weight)) continue;
      gradient[event.tag] -= 1;
      const float square = event.weight * event.weight * kernels::dot(gradient, gradient, weights.width());
      for (const PredicateId id : predictor.active()) {
        weights.squares[id] += square;
        kernels::add_scaled(weights.row(id), gradient, -event.weight * step_size(rate, weights.squares[id]),
                            weights.width());
      }
    }
  }
}

void fit_gis(Host host, const Events& events, Schedule schedule, Weights& weights) {
  Predictor predictor(host, events, weights);
  std::vector<float> observed(weights.values.size());
  std::vector<float> expected(observed.size());
  for (uint32_t iteration = 0; iteration < schedule.iterations; ++iteration) {
    std::fill(expected.begin(), expected.end(), 0.0F);
    size_t most = 1;
    for (const Events::Event& event : events.all()) {
      const float* const probabilities = predictor.predict(event);
      most = std::max(most, predictor.active().size());
      for (const PredicateId id : predictor.active()) {
        kernels::add_scaled(expected.data() + weights.offset(id), probabilities, event.weight, weights.width());
        if (iteration == 0) observed[weights.offset(id) + event.tag] += event.weight;
      }
    }
    for (size_t cell = 0; cell < observed.size(); ++cell) {
      weights.values[cell] += static_cast<float>(scaling_step(
          observed[cell], expected[cell], weights.values[cell], static_cast<double>(most), schedule.precision));
    }
  }
}

}  // namespace cotag::maxent

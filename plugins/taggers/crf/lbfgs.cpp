#include "plugins/taggers/crf/lbfgs.hpp"

#include <array>
#include <cmath>
#include <deque>
#include <numeric>

#include "plugins/sdk/kernels/rows.hpp"

namespace cotag::crf {
namespace {

using Vector = std::vector<float>;

constexpr size_t part = 2048;
constexpr size_t remembered = 4;

class Search {
 public:
  Search(sdk::Host host, Objective& objective, Vector& point)
      : host_(host), objective_(objective), point_(point), spares_(remembered + 1) {
    // The first touch of this much memory takes long enough to share among threads.
    std::vector<Vector*> all{&gradient_, &scaling_};
    for (Pair& pair : spares_) all.insert(all.end(), {&pair.move, &pair.change});
    host_.parallel_for(all.size(), [&](size_t index, uint32_t) { all[index]->resize(point_.size()); });
    value_ = objective_.evaluate(point_, gradient_);
  }

  double value() const { return value_; }
  void refresh_scaling() { objective_.inverse_curvature(scaling_); }

  // False when no lower point is found.
  bool step() {
    Pair& next = spares_.back();
    const double slope = find_direction(next.move);
    double length = 1;
    double moved = 0;
    for (int attempt = 0; slope > 0 && attempt < 12; ++attempt) {
      sum_over_parts([&](size_t at, size_t size) {
        kernels::add_scaled(&point_[at], &next.move[at], static_cast<float>(moved - length), size);
        return 0.0F;
      });
      moved = length;
      const double value = objective_.evaluate(point_, next.change);
      if (value <= value_ - 1e-4 * length * slope) {
        value_ = value;
        remember(length);
        return true;
      }
      // The lowest point of the parabola through what is known.
      const double fitted = slope * length * length / (2 * (value - value_ + slope * length));
      length = std::isfinite(fitted) ? std::clamp(fitted, 0.05 * length, 0.5 * length) : 0.05 * length;
    }
    if (moved > 0)
      kernels::add_scaled(point_.data(), next.move.data(), static_cast<float>(moved), point_.size());
    return false;
  }

 private:
  // The point fell by length * move, and the gradient by change.
  struct Pair {
    Vector move;
    Vector change;
    double length = 0;
    double product = 0;
    double coefficient = 0;
  };

  // Parts fit the first-level cache, so that several operations on one cost one pass over memory.
  template <class Body>
  double sum_over_parts(const Body& body) const {
    constexpr size_t block = 64 * part;
    std::vector<double> sums((point_.size() + block - 1) / block);
    host_.parallel_blocks(point_.size(), block, [&](size_t begin, size_t end, uint32_t) {
      double sum = 0;
      for (size_t at = begin; at < end; at += part) sum += body(at, std::min(part, end - at));
      sums[begin / block] = sum;
    });
    return std::accumulate(sums.begin(), sums.end(), 0.0);
  }

  // The two-loop recursion; each pass also takes the product that the next one needs. The way down is minus
  // `out`. Returns how steep it is.
  double find_direction(Vector& out) {
    double product = 0;
    for (size_t index = 0; index <= history_.size(); ++index) {
      Pair* const last = index == 0 ? nullptr : &history_[index - 1];
      const bool turns = index == history_.size();
      const Vector& against = !turns ? history_[index].move : last == nullptr ? gradient_ : last->change;
      if (last != nullptr) last->coefficient = product / last->product;
      product = sum_over_parts([&](size_t at, size_t size) {
        if (last == nullptr) std::copy_n(&gradient_[at], size, &out[at]);
        if (last != nullptr)
          kernels::add_scaled(&out[at], &last->change[at], static_cast<float>(-last->coefficient), size);
        if (turns) kernels::multiply(&out[at], &out[at], &scaling_[at], static_cast<float>(scale_), size);
        return kernels::dot(&out[at], &against[at], size);
      });
    }
    for (size_t index = history_.size(); index-- > 0;) {
      const Pair& pair = history_[index];
      const auto factor = static_cast<float>(pair.length * pair.coefficient - product / pair.product);
      const Vector& against = index == 0 ? gradient_ : history_[index - 1].change;
      product = sum_over_parts([&](size_t at, size_t size) {
        kernels::add_scaled(&out[at], &pair.move[at], factor, size);
        return kernels::dot(&out[at], &against[at], size);
      });
    }
    return product;
  }

  // The last spare pair has the move, and the new gradient as its change.
  void remember(double length) {
    Pair& next = spares_.back();
    std::swap(gradient_, next.change);
    next.length = length;
    next.product = sum_over_parts([&](size_t at, size_t size) {
      kernels::add_scaled(&next.change[at], &gradient_[at], -1, size);
      return kernels::dot(&next.change[at], &next.move[at], size);
    });
    // With unknown tags the loss is not convex, and a pair may tell nothing of its curvature.
    if (next.product > 0) {
      scale_ = length * next.product / sum_over_parts([&](size_t at, size_t size) {
                 std::array<float, part> scaled;
                 kernels::multiply(scaled.data(), &next.change[at], &scaling_[at], 1, size);
                 return kernels::dot(scaled.data(), &next.change[at], size);
               });
      history_.push_front(std::move(next));
      spares_.pop_back();
    }
    if (history_.size() <= remembered) return;
    spares_.push_back(std::move(history_.back()));
    history_.pop_back();
  }

  sdk::Host host_;
  Objective& objective_;
  Vector& point_;
  Vector gradient_;
  Vector scaling_;
  // Each word has some thirty features, which all step at once.
  double scale_ = 0.1;
  double value_;
  std::deque<Pair> history_;  // the newest first
  std::vector<Pair> spares_;
};

}  // namespace

void minimize(sdk::Host host, Objective& objective, std::vector<float>& point, uint32_t most_steps,
              double tolerance) {
  constexpr size_t steps_compared = 3;
  constexpr uint32_t steps_per_scaling = 3;
  Search search(host, objective, point);
  std::vector<double> values{search.value()};
  for (uint32_t step = 0; step < most_steps; ++step) {
    host.progress("training crf", step, most_steps);
    if (step % steps_per_scaling == 0) search.refresh_scaling();
    if (!search.step()) break;
    values.push_back(search.value());
    if (values.size() > steps_compared &&
        values[values.size() - 1 - steps_compared] - values.back() < tolerance * values.back())
      break;
  }
  host.progress("training crf", most_steps, most_steps);
}

}  // namespace cotag::crf

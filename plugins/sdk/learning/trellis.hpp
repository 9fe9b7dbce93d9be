// A first-order chain with a few states at each place, and the probabilities of its states and moves. Lattice
// finds its best path. It would give the probabilities too, but goes over the moves three times for them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cotag/sdk/lattice.hpp>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace cotag::sdk {

// Reuse one for many sentences. move(state before, state) gives a score in nats.
class Trellis {
 public:
  // The score of a move that cannot be.
  static constexpr float barred = -1e4F;

  struct Node {
    uint32_t state;
    float score;
    float probability = 0;  // after `sum`
  };

  void clear() {
    nodes_.clear();
    starts_.assign(1, 0);
  }
  void add(uint32_t state, float score) { nodes_.push_back({state, score}); }
  // Each place needs a state.
  void end_place() { starts_.push_back(static_cast<uint32_t>(nodes_.size())); }

  size_t length() const { return starts_.size() - 1; }
  std::span<const Node> operator[](size_t place) const {
    return {&nodes_[starts_[place]], starts_[place + 1] - starts_[place]};
  }

  // Writes the best path, whose states must fit a Tag.
  template <class Move>
  void best(const Move& move, Tag* path) {
    states_.clear();
    for (const Node& node : nodes_) states_.push_back(static_cast<Tag>(node.state));
    lattice_.search(Scorer<Move>{*this, move});
    lattice_.best(path);
  }

  // Sets each node's probability, and calls visit(place, state before, state, probability) for each move.
  template <class Move, class Visit>
  void sum(const Move& move, const Visit& visit) {
    forward_.resize(nodes_.size());
    backward_.assign(nodes_.size(), 0);
    factors_.clear();
    for (size_t place = 0; place < length(); ++place) sum_forward(move, place);
    std::fill(backward_.begin() + before(length()), backward_.end(), 1);
    size_t factor = factors_.size();
    for (size_t place = length(); place-- > 0;) {
      for (uint32_t node = starts_[place + 1]; node-- > starts_[place];) {
        nodes_[node].probability = static_cast<float>(forward_[node] * backward_[node]);
        for (uint32_t other = starts_[place]; other-- > before(place);) {
          const double ahead = factors_[--factor] * backward_[node];
          backward_[other] += ahead;
          visit(place, nodes_[other].state, nodes_[node].state, static_cast<float>(forward_[other] * ahead));
        }
      }
    }
  }

 private:
  template <class Move>
  struct Scorer {
    static constexpr int order = 1;
    uint32_t length() const { return static_cast<uint32_t>(chain.length()); }
    std::span<const Tag> candidates(uint32_t at) const {
      return {&chain.states_[chain.starts_[at]], chain[at].size()};
    }
    auto steps(uint32_t at, History history) const {
      return [this, at, history, nodes = chain[at]](size_t index) {
        return nodes[index].score + (at == 0 ? 0 : move(history.last, nodes[index].state));
      };
    }
    float finish(History /*history*/) const { return 0; }

    const Trellis& chain;
    const Move& move;
  };

  uint32_t before(size_t place) const { return starts_[place == 0 ? 0 : place - 1]; }

  // The values of a place add up to 1, and its factors are scaled to match.
  template <class Move>
  void sum_forward(const Move& move, size_t place) {
    // No factor is zero, so that some path is always left.
    const auto factor_of = [](float nats) { return nats < -60 ? 1e-30 : std::exp(std::min(nats, 60.0F)); };
    float top = std::numeric_limits<float>::lowest();
    for (const Node& node : (*this)[place]) top = std::max(top, node.score);
    const size_t first_factor = factors_.size();
    double total = 0;
    for (uint32_t node = starts_[place]; node < starts_[place + 1]; ++node) {
      const float own = nodes_[node].score - top;
      double sum = place == 0 ? factor_of(own) : 0;
      for (uint32_t other = before(place); other < starts_[place]; ++other)
        sum += forward_[other] *
               factors_.emplace_back(factor_of(own + move(nodes_[other].state, nodes_[node].state)));
      total += forward_[node] = sum;
    }
    const double scale = 1 / total;
    for (uint32_t node = starts_[place]; node < starts_[place + 1]; ++node) forward_[node] *= scale;
    for (size_t at = first_factor; at < factors_.size(); ++at) factors_[at] *= scale;
  }

  std::vector<Node> nodes_;
  std::vector<uint32_t> starts_{0};
  std::vector<double> forward_;
  std::vector<double> backward_;
  std::vector<double> factors_;
  std::vector<Tag> states_;  // of the nodes
  Lattice lattice_;
};

}  // namespace cotag::sdk

#include "plugins/sdk/learning/trellis.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <cotag/sdk/random.hpp>
#include <map>

using cotag::sdk::Random;
using cotag::sdk::Tag;
using cotag::sdk::Trellis;

namespace {

constexpr uint32_t state_count = 4;
using Path = std::vector<Tag>;

// Each place has some of the states. The last state is everywhere and never barred, so that a path exists.
struct RandomChain {
  RandomChain(Trellis& trellis, uint64_t seed) {
    Random random(seed);
    const auto nats = [&] { return static_cast<float>(8 * random.uniform() - 4); };
    for (float& move : moves) move = random.below(4) == 0 ? Trellis::barred : nats();
    moves.back() = nats();
    trellis.clear();
    for (uint32_t place = 0; place <= seed % 5; ++place) {
      std::map<Path, double> longer;
      for (const uint32_t state : random.permutation(state_count)) {
        if (state + 1 < state_count && random.below(3) == 0) continue;
        const float own = nats();
        trellis.add(state, own);
        for (auto [path, score] : std::vector<std::pair<Path, double>>(paths.begin(), paths.end())) {
          score += own + (path.empty() ? 0 : (*this)(path.back(), state));
          path.push_back(static_cast<Tag>(state));
          longer[path] = score;
        }
      }
      trellis.end_place();
      paths = longer;
    }
  }

  float operator()(uint32_t before, uint32_t state) const { return moves[before * state_count + state]; }

  std::array<float, size_t{state_count} * state_count> moves{};
  std::map<Path, double> paths{{{}, 0}};  // all of them, with their scores
};

}  // namespace

TEST_CASE("the best path is that of exhaustive search") {
  Trellis trellis;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    const RandomChain chain(trellis, seed);
    Path found(trellis.length(), state_count);
    trellis.best(chain, found.data());
    const auto by_score = [](const auto& one, const auto& other) { return one.second < other.second; };
    CHECK(found == std::max_element(chain.paths.begin(), chain.paths.end(), by_score)->first);
  }
}

TEST_CASE("the probabilities of states and of moves are those of exhaustive search") {
  Trellis trellis;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    const RandomChain chain(trellis, seed);
    double total = 0;
    for (const auto& [path, score] : chain.paths) total += std::exp(score);
    // What is expected less what is found, by place and states.
    std::map<std::vector<size_t>, double> errors;
    for (const auto& [path, score] : chain.paths) {
      for (size_t place = 0; place < path.size(); ++place) {
        errors[{place, path[place]}] += std::exp(score) / total;
        if (place > 0) errors[{place, path[place - 1], path[place]}] += std::exp(score) / total;
      }
    }
    trellis.sum(chain, [&](size_t place, uint32_t before, uint32_t state, float probability) {
      errors[{place, before, state}] -= probability;
    });
    for (size_t place = 0; place < trellis.length(); ++place) {
      for (const Trellis::Node& node : trellis[place]) errors[{place, node.state}] -= node.probability;
    }
    for (const auto& [where, error] : errors) CHECK(std::abs(error) < 1e-5);
  }
}

TEST_CASE("a long chain with large scores neither overflows nor loses its precision") {
  Trellis trellis;
  for (int place = 0; place < 3000; ++place) {
    trellis.add(0, 500);
    trellis.add(1, 501);
    trellis.end_place();
  }
  const auto move = [](uint32_t /*before*/, uint32_t /*state*/) { return 40.0F; };
  trellis.sum(move, [](size_t, uint32_t, uint32_t, float) {});
  for (const size_t place : {0, 1500, 2999})
    CHECK(trellis[place][1].probability == doctest::Approx(1 / (1 + std::exp(-1))));
  Path found(3000);
  trellis.best(move, found.data());
  CHECK(found == Path(3000, 1));
}

TEST_CASE("a chain whose only path is barred still has that path") {
  Trellis trellis;
  for (const uint32_t state : {2, 7}) {
    trellis.add(state, 0);
    trellis.end_place();
  }
  const auto move = [](uint32_t /*before*/, uint32_t /*state*/) { return Trellis::barred; };
  trellis.sum(move, [](size_t, uint32_t, uint32_t, float) {});
  CHECK(trellis[0][0].probability == doctest::Approx(1));
  CHECK(trellis[1][0].probability == doctest::Approx(1));
  Path found(2);
  trellis.best(move, found.data());
  CHECK(found == Path{2, 7});
}

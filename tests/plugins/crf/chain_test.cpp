#include "plugins/taggers/crf/chain.hpp"

#include <array>
#include <cmath>
#include <cotag/sdk/random.hpp>

#include "tests/support/targets.hpp"

using namespace cotag;
using namespace cotag::crf;

namespace {

constexpr uint32_t length = 3;

// visit(tags) for every path.
template <class Visit>
void each_path(uint32_t tags, const Visit& visit) {
  for (uint32_t code = 0; code < tags * tags * tags; ++code) {
    visit(std::array<uint32_t, length>{code % tags, code / tags % tags, code / tags / tags});
  }
}

void check_sums(uint32_t tags) {
  sdk::Random random(tags);
  const size_t width = kernels::padded(tags);
  Factors factors{tags, std::vector<float>(tags * width), std::vector<float>(tags * width)};
  std::vector<float> potentials(length * width);
  for (size_t tag = 0; tag < tags; ++tag) {
    for (size_t at = 0; at < length; ++at) potentials[at * width + tag] = static_cast<float>(random.uniform());
    for (size_t next = 0; next < tags; ++next) {
      factors.from[tag * width + next] = factors.into[next * width + tag] =
          static_cast<float>(3 * random.uniform());
    }
  }
  double total = 0;
  std::vector<double> middle(tags);
  double pair = 0;
  each_path(tags, [&](const auto& path) {
    const double mass = double{potentials[path[0]]} * potentials[width + path[1]] *
                        potentials[2 * width + path[2]] * factors.from[path[0] * width + path[1]] *
                        factors.from[path[1] * width + path[2]];
    total += mass;
    middle[path[1]] += mass;
    pair += mass * ((path[0] == 0 && path[1] == 1 ? 1 : 0) + (path[1] == 0 && path[2] == 1 ? 1 : 0));
  });
  testing::for_each_target([&] {
    std::vector<float> marginals(length * width);
    std::vector<float> pairs(tags * width);
    std::vector<float> work((2 * length + 1) * width);
    const double found =
        forward_backward(factors, potentials.data(), length, marginals.data(), pairs.data(), 2, work.data());
    CHECK(found == doctest::Approx(std::log(total)).epsilon(1e-5));
    for (size_t tag = 0; tag < tags; ++tag)
      CHECK(marginals[width + tag] * total / middle[tag] == doctest::Approx(1).epsilon(1e-3));
    CHECK(pairs[1] * factors.from[1] * total / pair == doctest::Approx(2).epsilon(1e-3));
  });
}

void check_viterbi(uint32_t tags) {
  sdk::Random random(tags);
  const size_t width = score_width(tags);
  const std::vector<Score> blank(tags * width, lowest_score);
  Transitions moves{tags, blank, blank, std::vector<Score>(width, lowest_score), 1000};
  std::vector<Score> words(length * width);
  for (size_t tag = 0; tag < tags; ++tag) {
    moves.ceiling[tag] = 30000;
    for (size_t at = 0; at < length; ++at) words[at * width + tag] = static_cast<Score>(random.below(2000));
    for (size_t next = 0; next < tags; ++next) {
      moves.from[tag * width + next] = moves.into[next * width + tag] = static_cast<Score>(random.below(1000));
    }
  }
  const auto score_of = [&](const auto& path) {
    return words[path[0]] + words[width + path[1]] + words[2 * width + path[2]] +
           moves.from[path[0] * width + path[1]] + moves.from[path[1] * width + path[2]];
  };
  int best = 0;
  each_path(tags, [&](const auto& path) { best = std::max(best, score_of(path)); });
  testing::for_each_target([&] {
    const std::array<const Score*, length> rows{words.data(), words.data() + width, words.data() + 2 * width};
    std::vector<Score> scores(length * width);
    std::array<sdk::Tag, length> path{};
    sum_word_scores(moves, rows.data(), 1, length, scores.data());
    viterbi(moves, scores.data(), length, path.data());
    CHECK(score_of(path) == best);
  });
}

}  // namespace

TEST_CASE("forward-backward equals the sum over every path, on every target") {
  for (const uint32_t tags : {2, 17, 33, 70}) check_sums(tags);
}

TEST_CASE("Viterbi equals exhaustive search, on every target") {
  for (const uint32_t tags : {2, 17, 33, 70}) check_viterbi(tags);
}

TEST_CASE("rounding and the prior match plain arithmetic, on every target") {
  testing::for_each_target([] {
    const std::vector<float> row{0.4F, -0.6F, 1.26F, 1e6F, 0, 0, 0, 2};
    std::vector<Score> out(8, 5);
    add_rounded(out.data(), row.data(), 10, 8);
    CHECK(out == std::vector<Score>{9, -1, 18, 32767, 5, 5, 5, 25});

    std::vector<float> gradient(8, 1);
    const std::vector<float> point(8, 3);
    const std::vector<float> centre(8, 1);
    const std::vector<float> precisions{2, 0, 0, 0, 0, 0, 0, 1};
    CHECK(add_prior(gradient.data(), point.data(), centre.data(), precisions.data(), 8) == 6);
    CHECK(gradient == std::vector<float>{5, 0, 0, 0, 0, 0, 0, 3});
  });
}

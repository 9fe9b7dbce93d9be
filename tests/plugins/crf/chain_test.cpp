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
  moves.into.resize(blank.size() + width);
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
    // A sentence of the last word alone stands before the whole one.
    const Score* const last = words.data() + 2 * width;
    const std::array<const Score*, length + 1> rows{last, words.data(), words.data() + width, last};
    std::vector<Score> scores(rows.size() * width);
    std::array<sdk::Tag, length + 1> path{};
    sum_word_scores(moves, rows.data(), 1, rows.size(), scores.data());
    viterbi(moves, scores.data(), std::array{Chain{1, length}, Chain{0, 1}}, path.data());
    CHECK(score_of(std::span(path).subspan(1)) == best);
    CHECK(last[path[0]] == *std::max_element(last, last + tags));
  });
}

}  // namespace

TEST_CASE("forward-backward equals the sum over every path, on every target") {
  for (const uint32_t tags : {2, 17, 33, 70}) check_sums(tags);
}

TEST_CASE("Viterbi equals exhaustive search, on every target") {
  for (const uint32_t tags : {2, 17, 33, 70}) check_viterbi(tags);
}

TEST_CASE("weighing rows and the prior match plain arithmetic, on every target") {
  testing::for_each_target([] {
    constexpr uint32_t width = 4 * score_lanes;
    std::vector<Score> matrix(2 * size_t{width});
    for (size_t at = 0; at < matrix.size(); ++at) matrix[at] = static_cast<Score>(4 * at * finer);
    const std::array fractions{to_fraction(0.5F), to_fraction(-0.25F)};
    std::vector<Score> out(width, 5);
    weigh_rows(out.data(), fractions.data(), matrix.data(), 2, width);
    for (size_t at = 0; at < width; ++at) CHECK(out[at] * finer == matrix[at] / 2 - matrix[width + at] / 4);

    std::vector<float> gradient(8, 1);
    const std::vector<float> point(8, 3);
    const std::vector<float> centre(8, 1);
    const std::vector<float> precisions{2, 0, 0, 0, 0, 0, 0, 1};
    CHECK(add_prior(gradient.data(), point.data(), centre.data(), precisions.data(), 8) == 6);
    CHECK(gradient == std::vector<float>{5, 0, 0, 0, 0, 0, 0, 3});
  });
}

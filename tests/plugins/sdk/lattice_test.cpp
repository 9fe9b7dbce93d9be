#include <doctest/doctest.h>

#include <cotag/sdk/lattice_tagger.hpp>
#include <cotag/sdk/random.hpp>
#include <map>

namespace cotag::sdk {
namespace {

constexpr uint32_t tag_count = 5;

// Scores that depend on the position and the history, with some steps impossible.
template <int Order>
struct RandomScorer {
  static constexpr int order = Order;

  RandomScorer(uint32_t words, uint64_t random_seed) : seed(random_seed), columns(words) {
    Random random(seed);
    for (std::vector<Tag>& column : columns) {
      for (Tag tag = 0; tag < tag_count; ++tag) {
        if (tag == 0 || random.below(3) > 0) column.push_back(tag);
      }
      random.shuffle(column);
    }
  }

  float step(uint32_t at, Tag before, Tag last, Tag tag) const {
    Random random(combine(combine(seed, at), combine(combine(order == 2 ? before : 0, last), tag)));
    if (tag != 0 && tag != no_tag && random.below(6) == 0) return impossible;
    return static_cast<float>(random.uniform() * 6 - 3);
  }
  uint32_t length() const { return static_cast<uint32_t>(columns.size()); }
  std::span<const Tag> candidates(uint32_t at) const { return columns[at]; }
  void score(uint32_t at, History history, float* scores) const {
    const Tag last = at == 0 ? no_tag : columns[at - 1][history.last_index];
    for (const Tag tag : columns[at]) *scores++ = step(at, history.before, last, tag);
  }
  float finish(History history) const { return step(length(), history.before, history.last, no_tag); }

  uint64_t seed;
  std::vector<std::vector<Tag>> columns;
};

using Paths = std::multimap<double, std::vector<Tag>, std::greater<>>;

template <class Scorer>
void enumerate(const Scorer& scorer, std::vector<Tag>& path, double score, Paths& found) {
  const auto at = static_cast<uint32_t>(path.size());
  const Tag before = at > 1 ? path[at - 2] : no_tag;
  const Tag last = at > 0 ? path[at - 1] : no_tag;
  if (at == scorer.length()) {
    if (std::isfinite(score)) found.emplace(score + scorer.step(at, before, last, no_tag), path);
    return;
  }
  for (const Tag tag : scorer.candidates(at)) {
    path.push_back(tag);
    enumerate(scorer, path, score + scorer.step(at, before, last, tag), found);
    path.pop_back();
  }
}

}  // namespace

TEST_CASE_TEMPLATE("the decoders agree with exhaustive search", Scorer, RandomScorer<1>, RandomScorer<2>) {
  Lattice lattice;
  NBestSearch search;
  for (uint32_t trial = 0; trial < 60; ++trial) {
    const uint32_t length = 1 + trial % 5;
    const Scorer scorer(length, trial);
    Paths paths;
    std::vector<Tag> tags;
    enumerate(scorer, tags, 0, paths);
    double sum = 0;
    for (const auto& path : paths) sum += std::exp(path.first);

    CHECK(lattice.search(scorer) == doctest::Approx(paths.begin()->first));
    tags.resize(length);
    lattice.best(tags.data());
    CHECK(tags == paths.begin()->second);
    CHECK(lattice.forward(scorer) == doctest::Approx(paths.begin()->first - std::log(sum)));

    std::vector<float> marginals(length * tag_count);
    std::vector<double> expected(marginals.size());
    lattice.marginals(scorer, tag_count, marginals.data());
    for (const auto& path : paths) {
      for (uint32_t at = 0; at < length; ++at) {
        expected[at * tag_count + path.second[at]] += std::exp(path.first) / sum;
      }
    }
    for (size_t cell = 0; cell < expected.size(); ++cell)
      CHECK(marginals[cell] == doctest::Approx(expected[cell]));

    constexpr uint32_t n = 25;
    std::vector<Tag> ranked(n * length);
    std::vector<double> scores(n);
    const uint32_t found = search.run(lattice, scorer, n, ranked.data(), length, scores.data());
    REQUIRE(found == std::min<size_t>(n, paths.size()));
    auto path = paths.begin();
    for (uint32_t rank = 0; rank < found; ++rank, ++path) {
      CHECK(scores[rank] == doctest::Approx(path->first - std::log(sum)));
      CHECK(std::equal(path->second.begin(), path->second.end(), ranked.begin() + rank * length));
    }
  }
}

TEST_CASE("the paths of a pruned lattice share all the probability") {
  const RandomScorer<2> scorer(6, 1);
  Lattice lattice;
  lattice.search(scorer, {.width = 4, .states = 3});
  CHECK(lattice.end_state() <= 1 + 6 * 3);
  constexpr uint32_t n = 1000;
  std::vector<Tag> ranked(n * 6);
  std::vector<double> scores(n, impossible);
  CHECK(NBestSearch().run(lattice, scorer, n, ranked.data(), 6, scores.data()) > 1);
  double sum = 0;
  for (const double score : scores) sum += std::exp(score);
  CHECK(sum == doctest::Approx(1));
}

TEST_CASE("a long sentence keeps its marginals in range") {
  const RandomScorer<1> scorer(5000, 2);
  Lattice lattice;
  lattice.search(scorer);
  std::vector<float> marginals(5000 * tag_count);
  lattice.marginals(scorer, tag_count, marginals.data());
  CHECK(std::accumulate(marginals.begin(), marginals.end(), 0.0) == doctest::Approx(5000));
}

TEST_CASE("a word without candidates is an error") {
  RandomScorer<2> scorer(3, 3);
  scorer.columns[1].clear();
  CHECK_THROWS_WITH(Lattice().search(scorer), "no tag sequence is possible");
}

}  // namespace cotag::sdk

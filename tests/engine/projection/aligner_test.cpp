#include <doctest/doctest.h>

#include <cmath>
#include <cotag/sdk/random.hpp>
#include <map>

#include "engine/core/base/strings.hpp"
#include "engine/tools/projection/alignment.hpp"
#include "engine/tools/projection/translation_model.hpp"
#include "tests/engine/projection/pairs.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

double digamma(double x) { return (std::lgamma(x + 1e-5) - std::lgamma(x - 1e-5)) / 2e-5; }

// Model 2 as it is printed: sentence by sentence, with a map for a table.
struct PlainModel {
  static constexpr WordId none = 99;
  using Table = std::map<std::pair<WordId, WordId>, double>;  // made, given

  void step(const AlignedSide& given, const AlignedSide& made, double tension) {
    Table counts;
    for (uint32_t pair = 0; pair < given.size(); ++pair) {
      for (uint32_t at = 0; at < made.length(pair); ++at) expect(given, made, pair, at, tension, counts);
    }
    std::map<WordId, double> totals;
    for (auto& [words, count] : counts)
      totals[words.second] += count += words.first == words.second ? 2.1 : 0.1;
    for (auto& [words, count] : counts) table[words] = std::exp(digamma(count) - digamma(totals[words.second]));
  }

  void expect(const AlignedSide& given, const AlignedSide& made, uint32_t pair, uint32_t at, double tension,
              Table& counts) {
    std::vector<std::pair<WordId, double>> shares;
    double sum = 0;
    for (uint32_t other = 0; other < given.length(pair); ++other) {
      const double distance = std::abs((other + 0.5) / given.length(pair) - (at + 0.5) / made.length(pair));
      sum += shares.emplace_back(given.words[given.starts[pair] + other], std::exp(-tension * distance)).second;
    }
    for (auto& share : shares) share.second *= 0.92 / sum;
    shares.emplace_back(none, 0.08);
    const WordId word = made.words[made.starts[pair] + at];
    sum = 0;
    for (auto& share : shares) sum += share.second *= table.empty() ? 1 : table[{word, share.first}];
    for (const auto& share : shares) counts[{word, share.first}] += share.second / sum;
  }

  Table table;
};

// The translation swaps each two neighbours, and has a word of its own in front.
ParallelText swapped_text(uint32_t pairs) {
  sdk::Random random(1);
  std::vector<std::string> sources;
  std::vector<std::string> targets;
  for (uint32_t pair = 0; pair < pairs; ++pair) {
    std::vector<std::string> source;
    std::vector<std::string> target{"na"};
    const std::vector<uint32_t> words = random.permutation(40);
    for (uint32_t at = 0; at < 4 + pair % 4 * 2; ++at) {
      source.push_back((pair % 2 == 0 ? "S" : "s") + std::to_string(words[at]));
      target.push_back("t" + std::to_string(words[at ^ 1U]));
    }
    sources.push_back(join(source, " "));
    targets.push_back(join(target, " "));
  }
  return pairs_of(sources, targets);
}

}  // namespace

TEST_CASE("steps of EM give the table that the textbook form gives") {
  const AlignedSide given{{0, 1, 0, 2, 7, 3, 2, 2, 1}, {0, 2, 5, 9}};
  const AlignedSide made{{4, 5, 5, 4, 7, 6, 8, 6}, {0, 3, 6, 8}};
  TranslationModel model(Runtime(2), given, made, 9);
  PlainModel plain;
  for (const double tension : {0.0, 0.0, 4.0, 6.0}) {
    model.train(tension);
    plain.step(given, made, tension);
    for (const auto& [words, probability] : plain.table) {
      if (words.second != PlainModel::none && probability > 1e-3)
        CHECK(model.probability(words.first, words.second) / probability == doctest::Approx(1).epsilon(0.02));
    }
  }
}

TEST_CASE("the tension rises for text in the same order, and falls for shuffled text") {
  const auto learnt = [](bool shuffled) {
    sdk::Random random(2);
    AlignedSide given;
    AlignedSide made;
    for (uint32_t pair = 0; pair < 200; ++pair) {
      std::vector<uint32_t> words = random.permutation(50);
      words.resize(10);
      given.words.insert(given.words.end(), words.begin(), words.end());
      if (shuffled) random.shuffle(words);
      for (const uint32_t word : words) made.words.push_back(word + 50);
      given.starts.push_back(given.words.size());
    }
    made.starts = given.starts;
    TranslationModel model(Runtime(1), given, made, 100);
    double tension = 4;
    for (int step = 0; step < 6; ++step) tension = model.train(tension);
    return tension;
  };
  CHECK(learnt(false) > 10);
  CHECK(learnt(true) < 1);
}

TEST_CASE("the aligner finds links off the diagonal, the same at any thread count") {
  const ParallelText text = swapped_text(300);
  const Alignment alignment = align(Runtime(1), text, Symmetrization::intersect);
  uint32_t perfect = 0;
  for (uint32_t pair = 0; pair < text.size(); ++pair) {
    Links right;
    for (uint32_t at = 0; at < text.source.view().length(pair); ++at) right.push_back({at, (at ^ 1U) + 1});
    perfect += alignment[pair] == right ? 1 : 0;
  }
  CHECK(perfect >= 290);
  CHECK(align(Runtime(1), text, Symmetrization::unite) == align(Runtime(5), text, Symmetrization::unite));
}

TEST_CASE("words spelt alike are linked though they occur once") {
  const ParallelText text = pairs_of({"Kano saw 1999 Abuja"}, {"Abuja 1999 gani Kano"});
  const Links links = align(Runtime(1), text, Symmetrization::intersect)[0];
  for (const Link link : {Link{0, 3}, Link{2, 1}, Link{3, 0}})
    CHECK(std::count(links.begin(), links.end(), link) == 1);
}

TEST_CASE("an overlong pair gets a warning and no links") {
  Runtime runtime(1);
  std::string heard;
  runtime.on_log(
      [&](Level level, const std::string& message) { heard += level == Level::warning ? message : ""; });
  const std::string line = join(std::vector<std::string>(longest_aligned_sentence + 1, "a"), " ");
  const Alignment alignment = align(runtime, pairs_of({line, "a b"}, {"a", "a b"}), Symmetrization::grow);
  CHECK(alignment == Alignment{{}, {{0, 0}, {1, 1}}});
  CHECK(contains(heard, "1 pair with more than 1000 words"));
  CHECK(align(runtime, pairs_of({line}, {"a"}), Symmetrization::grow) == Alignment(1));
}

TEST_CASE("growing adds neighbours that link a new word, then links between two new words") {
  const Links forward{{0, 0}, {1, 1}, {1, 2}, {0, 5}, {4, 7}};
  const Links backward{{0, 0}, {1, 1}, {2, 3}, {0, 1}};
  const auto joined = [&](Symmetrization how) {
    Links one = forward;
    Links other = backward;
    std::sort(one.begin(), one.end());
    std::sort(other.begin(), other.end());
    return symmetrize(one, other, how);
  };
  CHECK(joined(Symmetrization::intersect) == Links{{0, 0}, {1, 1}});
  CHECK(joined(Symmetrization::grow) == Links{{0, 0}, {1, 1}, {1, 2}, {2, 3}, {4, 7}});
  CHECK(joined(Symmetrization::unite).size() == 7);
}

// The probabilities that the searches add up, read through the same tables.
#include <doctest/doctest.h>

#include <map>

#include "engine/core/host/services.hpp"
#include "plugins/taggers/nymble/nymble.hpp"
#include "tests/plugins/nymble/seed.hpp"

namespace cotag::nymble {
namespace {

// A model in which the word "N" is the token with key N, so that a text can hold every token there is.
struct Bench {
  struct Maker {
    explicit Maker(const Bench& owner) : bench(owner) {}

    const Bench& bench;
    std::string_view word;

    void open(std::string_view opened) { word = opened; }
    Entry entry(Arena& arena) const {
      const Token token = Token::from_key(std::stoul(std::string(word)));
      return {.inner = bench.tables->column(bench.chains, token, nullptr, arena)};
    }
  };

  explicit Bench(float weight) {
    shop.labelled.scale_weights(weight);
    const Sentences seed = shop.labelled.view();
    const NameStructure structure(services.host(), seed, classes);
    Counter counter(services.host(), seed, structure, chains);
    counter.hold_out(2);
    counter.count(1);
    tables.emplace(chains);

    const uint32_t words = chains.intern("one past the last");
    for (uint32_t word = 0; word < words; ++word) {
      for (uint8_t feature = 0; feature < feature_count; ++feature)
        tokens.add_word(std::to_string(Token{word, static_cast<Feature>(feature)}.key()));
    }
    tokens.end_sentence();
    memo.admit<Maker>(services.host(), tokens.view(), *this);
  }

  WordId id(std::string_view word, Feature feature) const {
    return chains.find(word) * feature_count + feature;
  }
  Steps steps() const { return {chains, *tables, gazetteer, 0, memo}; }

  testing::Workshop shop{testing::names_seed};
  Plugin plugin = testing::bundled_plugins().find(COTAG_KIND_TAGGER, "nymble");
  Services services{shop.runtime, plugin};
  Classes classes{shop.tagset.view()};
  Chains chains{classes};
  std::optional<Tables> tables;
  Gazetteer gazetteer;
  Corpus tokens;
  TypeMemo<Entry> memo;
};

// Of every way to go on after a word in a class: each token in the class, each token opening a class, the end.
double mass_after(const Bench& bench, WordId last, NameClass last_class) {
  Steps steps = bench.steps();
  steps.open({&last, 1}, {});
  double mass = std::exp(steps.ending(last_class));
  std::vector<float> continuations(bench.classes.size());
  for (const WordId word : bench.tokens.view().words()) {
    steps.open(std::array{last, word}, {});
    steps.continuations(1, continuations.data());
    mass += std::exp(continuations[last_class]);
    for (NameClass next = 0; next < bench.classes.size(); ++next)
      mass += std::exp(steps.openings(1, last_class)(next));
  }
  return mass;
}

// The log joint probability of every valid tag sequence, by trying them all.
void enumerate(const Steps& steps, std::vector<Tag>& tags, double score,
               std::multimap<double, std::vector<Tag>, std::greater<>>& all) {
  const Classes& classes = steps.classes();
  const auto at = static_cast<uint32_t>(tags.size());
  const NameClass last = at == 0 ? classes.boundary() : classes.of(tags.back());
  if (at == steps.length()) {
    all.emplace(score + steps.ending(last), tags);
    return;
  }
  std::vector<float> continuations(classes.size());
  if (at > 0) steps.continuations(at, continuations.data());
  for (Tag tag = 0; tag < classes.tags().size(); ++tag) {
    if (!classes.tags().may_follow(at == 0 ? no_tag : tags.back(), tag)) continue;
    const bool continues = at > 0 && tag == classes.continuing(last);
    tags.push_back(tag);
    enumerate(steps, tags,
              score + (continues ? continuations[last] : steps.openings(at, last)(classes.of(tag))), all);
    tags.pop_back();
  }
}

TEST_CASE("a link is Witten-Bell interpolation") {
  Conditional link(1);
  link.add(7, 1, 0, 3);
  link.add(7, 2, 0, 1);
  // Four counts and two outcomes: lambda is 1 / (1 + 2 / 4).
  CHECK(link.probability(7, 1, 0, 0.1) == doctest::Approx(2.0 / 3 * 0.75 + 1.0 / 3 * 0.1));
  CHECK(link.probability(7, 9, 0, 0.1) == doctest::Approx(1.0 / 3 * 0.1));
  CHECK(link.probability(8, 1, 0, 0.1) == 0.1);
  CHECK(link.probability(7, 1, 1, 0.1) == 0.1);
}

TEST_CASE("all that can start a sentence or follow a word sums to one") {
  for (const float weight : {1.0F, 0.3F}) {
    const Bench bench(weight);
    Steps steps = bench.steps();
    double starts = 0;
    for (const WordId word : bench.tokens.view().words()) {
      steps.open({&word, 1}, {});
      for (NameClass first = 0; first < bench.classes.size(); ++first)
        starts += std::exp(steps.openings(0, bench.classes.boundary())(first));
    }
    CHECK(starts == doctest::Approx(1).epsilon(1e-4));
    for (const WordId last :
         {bench.id("in", lower_case), bench.id("new", initial_capital), bench.id("new", all_capitals),
          bench.id("unseen", initial_capital), bench.id(".", other_word)}) {
      for (NameClass last_class = 0; last_class < bench.classes.size(); ++last_class)
        CHECK(mass_after(bench, last, last_class) == doctest::Approx(1).epsilon(1e-4));
    }
  }
}

TEST_CASE("the n best and the best path are those of exhaustive search") {
  constexpr uint32_t n = 40;
  const Bench bench(1);
  const std::array words{bench.id("anna", first_word), bench.id("in", lower_case),
                         bench.id("new", initial_capital), bench.id("unseen", initial_capital),
                         bench.id("left", lower_case)};
  Steps steps = bench.steps();
  steps.open(words, {});
  std::multimap<double, std::vector<Tag>, std::greater<>> all;
  std::vector<Tag> tags;
  enumerate(steps, tags, 0, all);
  double total = 0;
  for (const auto& path : all) total += std::exp(path.first);

  TagScorer scorer(bench.steps());
  scorer.open(words, {});
  Lattice lattice;
  lattice.search(scorer);
  tags.resize(words.size() * n);
  std::vector<double> scores(n);
  REQUIRE(NBestSearch().run(lattice, scorer, n, tags.data(), words.size(), scores.data()) == n);
  auto expected = all.begin();
  for (uint32_t rank = 0; rank < n; ++rank, ++expected) {
    CHECK(scores[rank] == doctest::Approx(expected->first - std::log(total)).epsilon(1e-4));
    CHECK(std::equal(expected->second.begin(), expected->second.end(), &tags[rank * words.size()]));
  }

  tags.resize(words.size());
  BestPath(bench.steps(), 30).find(words, {}, tags.data());
  CHECK(tags == all.begin()->second);
}

TEST_CASE("the lead that lets a step be skipped is an upper bound") {
  const Bench bench(1);
  const NameClass outside = bench.classes.outside();
  Steps steps = bench.steps();
  std::vector<float> continuations(bench.classes.size());
  float excess = impossible;
  for (const WordId last : {bench.id("in", lower_case), bench.id("unseen", lower_case)}) {
    for (const WordId word : bench.tokens.view().words()) {
      steps.open(std::array{last, word}, {});
      steps.continuations(1, continuations.data());
      for (NameClass name = 0; name < outside; ++name)
        excess =
            std::max(excess, steps.openings(1, outside)(name) - continuations[outside] - steps.name_lead(1));
    }
  }
  CHECK(excess == doctest::Approx(0).epsilon(1e-4));
}

TEST_CASE("words get the paper's features, and the parts of names that the seed shows") {
  const testing::Workshop shop(
      {"王明/B-PER 去/O 甲市/B-LOC", "王芳/B-PER 去/O 乙市/B-LOC", "卡斯特/B-PER 和/O 斯卡尔/B-PER 学习/O"});
  const Plugin plugin = testing::bundled_plugins().find(COTAG_KIND_TAGGER, "nymble");
  const Services services(shop.runtime, plugin);
  const NameStructure structure(services.host(), shop.labelled.view(), Classes(shop.tagset.view()));
  Spelling word{Unicode(services.host())};
  const std::map<std::string, Feature> features{
      {"90", two_digit_number},   {"1990", four_digit_number},  {"A8956-67", digit_and_letter},
      {"09-96", digit_and_dash},  {"11/9/89", digit_and_slash}, {"23,000.00", digit_and_comma},
      {"1.00", digit_and_period}, {"456789", other_number},     {"BBN", all_capitals},
      {"M.", capital_and_period}, {"Émile", initial_capital},   {"can", lower_case},
      {",", other_word}};
  for (const auto& example : features) {
    word.assign(example.first);
    CHECK_MESSAGE(feature_of(word, structure) == example.second, example.first);
  }
  const std::map<std::string, Part> parts{
      {"王刚", prefix}, {"丙市", suffix}, {"斯卡夫", transliterated}, {"学生", plain}};
  for (const auto& example : parts) {
    word.assign(example.first);
    CHECK_MESSAGE(structure.part_of(word) == example.second, example.first);
  }
  // Held out, one of the two names with this prefix no longer vouches for it.
  word.assign("王明");
  CHECK(structure.part_of(word, true) == plain);
}

}  // namespace
}  // namespace cotag::nymble

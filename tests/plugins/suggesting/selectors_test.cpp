#include <doctest/doctest.h>

#include <cotag/sdk/random.hpp>
#include <set>

#include "engine/core/base/strings.hpp"
#include "tests/support/taggers.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

using Ids = std::vector<uint32_t>;

size_t types_in(const Corpus& cache, const Ids& sentences) {
  const Corpus chosen = cache.subset(sentences);
  return std::set<WordId>(chosen.view().words().begin(), chosen.view().words().end()).size();
}

std::string words_chosen(const Workshop& workshop, const std::string& spec, Choice choice) {
  choice.keep.assign(choice.cache->size(), 1);
  choice.keep_words.assign(choice.cache->token_count(), 1);
  Selector(workshop.runtime, workshop.setup(spec, COTAG_KIND_SELECTOR)).select(workshop.runtime, choice);
  std::multiset<std::string> words;
  for (uint32_t token = 0; token < choice.keep_words.size(); ++token) {
    if (choice.keep_words[token] != 0) words.emplace(choice.cache->written(token));
  }
  return join({words.begin(), words.end()}, " ");
}

}  // namespace

TEST_CASE("swaps reach the most types from any start, and labelled words are no gain") {
  const Workshop workshop({"x/A y/B z/A"});
  const Corpus cache = workshop.corpus({"a a a", "a b c", "a a b", "d e f", "x y z", "d d d"});
  for (uint64_t seed = 0; seed < 20; ++seed) {
    const Choice choice{.cache = &cache, .labelled = &workshop.labelled, .random_seed = seed, .budget = 3};
    const Ids kept = workshop.select("coverage:method=swap", choice);
    CHECK((kept == Ids{1} || kept == Ids{3}));
  }
}

TEST_CASE("both forms of coverage keep to the budget, and cover more than chance") {
  const Workshop workshop({"x/A"});
  sdk::Random random(3);
  std::vector<std::string> lines(300);
  for (std::string& line : lines) {
    for (uint32_t left = 2 + random.below(9); left > 0; --left)
      line += "w" + std::to_string(random.below(1 + random.below(60))) + (left > 1 ? " " : "");
  }
  const Corpus cache = workshop.corpus(lines);
  const Choice choice{.cache = &cache, .budget = 50};
  for (const char* spec : {"coverage:method=swap", "coverage:weight=none", "coverage"}) {
    const Ids kept = workshop.select(spec, choice);
    CHECK(cache.subset(kept).token_count() <= 50);
    CHECK(types_in(cache, kept) > types_in(cache, workshop.select("random", choice)));
  }
}

TEST_CASE("greedy coverage takes the commonest words that have no label, each once") {
  const Workshop workshop({"a/A"});
  const Corpus cache = workshop.corpus({"a a a a a", "b b b b e", "c c c d d"});
  CHECK(words_chosen(workshop, "coverage", {.cache = &cache, .budget = 2}) == "a b");
  CHECK(words_chosen(workshop, "coverage", {.cache = &cache, .labelled = &workshop.labelled, .budget = 3}) ==
        "b c d");
  CHECK(workshop.select("coverage", {.cache = &cache, .budget = 9}) == Ids{2});
  CHECK(workshop.select("coverage", {.cache = &cache, .budget = 9, .keep = {1, 1, 0}}) == Ids{1});
}

TEST_CASE("uncertainty passes over what is sure, prefers a common doubt, and does not ask it twice") {
  std::vector<std::string> seed(20, "the/D dog/N");
  seed.insert(seed.end(), 20, "the/D red/A");
  seed.insert(seed.end(), {"the/D light/N", "the/D light/A", "the/D fast/N", "the/D fast/A"});
  const Workshop workshop(seed);
  const Tagger tagger = workshop.train("hmm");
  const Corpus cache =
      workshop.corpus({"the dog", "the dog", "the dog", "the fast", "the light", "the light", "the red"});
  CHECK(words_chosen(workshop, "uncertainty", {.cache = &cache, .teacher = &tagger, .budget = 1}) == "light");
  CHECK(words_chosen(workshop, "uncertainty", {.cache = &cache, .teacher = &tagger, .budget = 2}) ==
        "fast light");
  CHECK(workshop.select("uncertainty", {.cache = &cache, .teacher = &tagger, .budget = 4}) == Ids{3, 4});
}

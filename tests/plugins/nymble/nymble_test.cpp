// The plugin, as the engine uses it.
#include <doctest/doctest.h>

#include <cmath>
#include <numeric>

#include "tests/plugins/nymble/seed.hpp"

namespace cotag::testing {
namespace {

const std::vector<std::string> unseen{"Dr. Zed left New Haven", "Quito", "we met in Quito early ."};

std::vector<double> behaviour(const Workshop& shop, const Tagger& tagger) {
  return tagger.nbest(shop.runtime, shop.corpus(unseen).view(), 5).scores;
}

Corpus automatic(const Workshop& shop, const std::vector<std::string>& lines) {
  Corpus corpus = shop.corpus(lines);
  corpus.set_origin(Origin::automatic);
  corpus.scale_weights(0.3F);
  return corpus;
}

TEST_CASE("the context of an unknown word tells its type") {
  const Workshop shop(names_seed);
  const Tagger tagger = shop.train("nymble");
  CHECK(shop.tags_of(tagger, "we met Dr. Xu in Quito .") == "O O O B-PER O B-LOC O");
  CHECK(shop.tags_of(tagger, "the new ferry left New York .") == "O O O O B-LOC I-LOC O");
}

TEST_CASE("tags that are not spans are refused") {
  const Workshop shop({"the/DET ferry/NOUN"});
  CHECK(contains(error_of([&] { shop.train("nymble"); }), "not spans"));
}

TEST_CASE("marginals, scores and held tags agree with the list of all sequences") {
  const Workshop shop(names_seed);
  const Tagger tagger = shop.train("nymble");
  const Corpus corpus = shop.corpus({"left New Haven"});
  const Sentences text = corpus.view();
  const uint32_t width = shop.tagset.size();
  const std::vector<Tag> held{no_tag, no_tag, shop.tagset.find("I-ORG")};
  const sdk::NBest all = tagger.nbest(shop.runtime, text, 200);
  std::vector<double> sums(size_t{3} * width);
  std::vector<Tag> best_held;
  uint32_t count = 0;
  for (; all.has(0, count); ++count) {
    const std::span<const Tag> tags = all.sequence(text, 0, count);
    for (uint32_t at = 0; at < 3; ++at) sums[at * width + tags[at]] += std::exp(all.score(0, count));
    if (best_held.empty() && tags[2] == held[2]) best_held.assign(tags.begin(), tags.end());
  }
  // With three types, 4 sequences of one word are valid, 19 of two and 91 of three.
  CHECK(count == 91);
  const std::vector<float> marginals = tagger.marginals(shop.runtime, text);
  for (size_t cell = 0; cell < sums.size(); ++cell)
    CHECK(marginals[cell] == doctest::Approx(sums[cell]).epsilon(1e-4));
  CHECK(tagger.score(shop.runtime, text).scores[0] == doctest::Approx(all.score(0, 0) / 3));
  CHECK(tagger.tag(shop.runtime, {text, held.data()}) == best_held);
}

TEST_CASE("adding a teacher's sentences is training with them, and undo takes them back") {
  const Workshop shop(names_seed);
  const Tagger tagger = shop.train("nymble");
  const Corpus more = automatic(shop, {"Quito/B-LOC left/O New/B-ORG Haven/I-ORG", "Zed/B-PER met we/O"});
  Corpus both = shop.labelled;
  both.append(more);

  Tagger copy = tagger.clone(shop.runtime);
  copy.add(shop.runtime, more);
  CHECK(behaviour(shop, copy) != behaviour(shop, tagger));
  CHECK(copy.save(shop.runtime) == shop.train("nymble", {&both}).save(shop.runtime));
  CHECK(behaviour(shop, shop.reload(copy)) == behaviour(shop, copy));
  copy.undo(shop.runtime, more);
  CHECK(behaviour(shop, copy) == behaviour(shop, tagger));
  CHECK(copy.save(shop.runtime) == tagger.save(shop.runtime));
}

TEST_CASE("a sentence of weight two is the sentence twice") {
  const Workshop shop(names_seed);
  const std::string line = "Quito/B-ORG left/O ./O";
  Corpus heavy = shop.corpus({line});
  heavy.scale_weights(2);
  Tagger once = shop.train("nymble").clone(shop.runtime);
  Tagger twice = once.clone(shop.runtime);
  once.add(shop.runtime, heavy);
  twice.add(shop.runtime, shop.corpus({line, line}));
  CHECK(behaviour(shop, once) == behaviour(shop, twice));
}

TEST_CASE("a word without a tag is not learned as O") {
  const Workshop shop(names_seed);
  Corpus partial = shop.labelled;
  for (int copy = 0; copy < 20; ++copy) partial.append(shop.corpus({"we/O met/O in/O Quito ./O"}));
  CHECK(shop.tags_of(shop.train("nymble", {&partial}), "we met in Quito .") == "O O O B-LOC O");
}

TEST_CASE("the longest name of a gazetteer corrects the tags") {
  const Workshop shop(names_seed);
  const Corpus listed = shop.corpus({"Quito/B-PER", "Quito/B-ORG and/I-ORG Sons/I-ORG", "March/O"});
  const Tagger plain = shop.train("nymble");
  const Tagger tagger = shop.reload(shop.train("nymble", {.lexicon = &listed}));
  CHECK(shop.tags_of(plain, "she left in March .") == "O O O B-LOC O");
  CHECK(shop.tags_of(tagger, "she left in March .") == "O O O O O");
  CHECK(shop.tags_of(tagger, "we met Quito and Sons .") == "O O B-ORG I-ORG I-ORG O");
  CHECK(shop.tags_of(tagger, "we met Quito and left .") == "O O B-PER O O O");
}

TEST_CASE("a damaged payload is refused, or still gives probabilities") {
  const Workshop shop({"Ada/B-PER left/O", "in/O Oslo/B-LOC"});
  const Corpus listed = shop.corpus({"Lima/B-LOC"});
  const Tagger tagger = shop.train("nymble", {.lexicon = &listed});
  const std::string payload = tagger.save(shop.runtime);
  const Corpus text = shop.corpus({"Ada left Lima in Oslo"});
  const Runtime runtime(1);
  size_t refused = 0;
  for (size_t at = 0; at < payload.size(); ++at) {
    std::string damaged = payload;
    damaged[at] = static_cast<char>(damaged[at] ^ (1U << at % 7));
    std::optional<Tagger> loaded;
    refused +=
        error_of([&] { loaded = Tagger::load(runtime, tagger.setup(), damaged, 1); }) != "no error" ? 1 : 0;
    if (!loaded) continue;
    const std::vector<float> marginals = loaded->marginals(runtime, text.view());
    CHECK(std::accumulate(marginals.begin(), marginals.end(), 0.0) == doctest::Approx(5).epsilon(1e-3));
  }
  CHECK(refused > payload.size() / 3);
}

}  // namespace
}  // namespace cotag::testing

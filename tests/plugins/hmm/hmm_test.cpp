#include <doctest/doctest.h>

#include <cmath>

#include "tests/support/taggers.hpp"

namespace cotag::testing {

TEST_CASE("P(tag | word) is Bayes's rule over counts worked out by hand") {
  const Workshop shop({"x/A", "x/A", "x/A", "x/B", "y/B"});
  const Tagger tagger = shop.train("hmm:left=0,suffix=0,prefix=0,shape=false,beam=1e9");
  // Each type has one vote: 0.75 for A, and 1.25 for B. They refine all words, then their kind.
  const double guess = (0.75 + (0.75 + 0.5) / 3) / 3;
  const auto witten_bell = [](double count, double total, double kinds, double strength, double shorter) {
    return (count + strength * kinds * shorter) / (total + strength * kinds);
  };
  const auto joint = [&](double tag_count, double word_count, double guessed) {
    const double prior = (tag_count + 0.5) / 11.5;
    const double opens = witten_bell(tag_count, 5, 2, 16, witten_bell(tag_count, 5, 2, 4, prior));
    const double ends =
        witten_bell(tag_count, tag_count, 1, 16, witten_bell(tag_count, tag_count, 1, 4, 5.5 / 11.5));
    return opens * (word_count + 0.2 * guessed) / prior * ends;
  };
  const double a = joint(3, 3, guess);
  const double b = joint(2, 1, 1 - guess);
  CHECK(tagger.marginals(shop.runtime, shop.corpus({"x"}).view())[0] == doctest::Approx(a / (a + b)));
}

TEST_CASE("capitalized words have suffixes of their own") {
  const Workshop shop({"reading/VERB", "going/VERB", "seeing/VERB", "Woking/PROPN", "Ealing/PROPN", "Cat/NOUN",
                       "Dog/NOUN", "Hen/NOUN"});
  const Tagger tagger = shop.train("hmm:shape=false,prefix=0");
  CHECK(shop.tags_of(tagger, "barking") == "VERB");
  CHECK(shop.tags_of(tagger, "Barking") == "PROPN");
  CHECK(shop.tags_of(shop.train("hmm:shape=false,prefix=0,suffix=0"), "Barking") == "NOUN");
}

TEST_CASE("an unknown word takes after itself in another case") {
  const Workshop shop({"going/VERB", "Woking/PROPN", "Ealing/PROPN"});
  CHECK(shop.tags_of(shop.train("hmm"), "Going") == "VERB");
  CHECK(shop.tags_of(shop.train("hmm:case=false"), "Going") == "PROPN");
}

TEST_CASE("a teacher's sentence counts by the trust in it") {
  const Workshop shop({"x/A"});
  Corpus taught = shop.corpus({"x/A y/A"});
  Corpus weighted = shop.labelled;
  Corpus automatic = shop.labelled;
  taught.set_origin(Origin::automatic);
  automatic.append(taught);
  taught.set_origin(Origin::gold);
  taught.scale_weights(0.25F);
  weighted.append(taught);
  CHECK(shop.train("hmm:trust=0.25", {.labelled = &automatic}).save(shop.runtime) ==
        shop.train("hmm", {.labelled = &weighted}).save(shop.runtime));
}

TEST_CASE("a step of EM is training on every tagging of the pool, by its probability") {
  const Workshop shop({"the/D dog/N runs/V", "a/D run/N", "dogs/N run/V"});
  const Corpus pool = shop.corpus({"the cat runs", "cats run", "a a"});
  constexpr double pool_weight = 0.5;
  for (const std::string spec : {"hmm", "hmm2", "backoff"}) {
    INFO(spec);
    const Tagger seeded = shop.train(spec);
    const sdk::NBest all = seeded.nbest(shop.runtime, pool.view(), 27);
    Corpus expected = shop.labelled;
    for (uint32_t sentence = 0; sentence < pool.size(); ++sentence) {
      for (uint32_t rank = 0; all.has(sentence, rank); ++rank) {
        Corpus tagging = pool.subset(std::vector{sentence});
        const std::span<const Tag> tags = all.sequence(pool.view(), sentence, rank);
        tagging.set_tags({tags.begin(), tags.end()});
        tagging.scale_weights(static_cast<float>(pool_weight * std::exp(all.score(sentence, rank))));
        expected.append(tagging);
      }
    }
    const Lesson lesson{.labelled = &shop.labelled, .pool = &pool};
    const Tagger stepped = seeded.reestimate(shop.runtime, lesson, pool_weight);
    const std::vector<float> wanted =
        shop.train(spec, {.labelled = &expected}).marginals(shop.runtime, pool.view());
    const std::vector<float> found = stepped.marginals(shop.runtime, pool.view());
    CHECK(found != seeded.marginals(shop.runtime, pool.view()));
    for (size_t cell = 0; cell < found.size(); ++cell) CHECK(std::abs(found[cell] - wanted[cell]) < 0.005);
  }
}

TEST_CASE("a step of EM gives the same bytes with one thread and two") {
  const Workshop shop({"the/D dog/N runs/V", "a/D run/N", "dogs/N run/V"});
  std::vector<std::string> lines(2000);
  for (size_t line = 0; line < lines.size(); ++line) lines[line] = "the w" + std::to_string(line % 97) + " run";
  const Corpus pool = shop.corpus(lines);
  const auto step = [&](const Runtime& runtime) {
    return shop.train("hmm")
        .reestimate(runtime, {.labelled = &shop.labelled, .pool = &pool}, 0.1)
        .save(runtime);
  };
  CHECK(step(Runtime(1)) == step(Runtime(2)));
}

}  // namespace cotag::testing

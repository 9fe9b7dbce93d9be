#include <doctest/doctest.h>

#include <array>
#include <cmath>

#include "tests/support/taggers.hpp"

namespace cotag::testing {
namespace {

const std::vector<std::string> english{"the/D dog/N runs/V", "a/D run/N", "dogs/N run/V",
                                       "the/D cats/N sleep/V"};

// A sentence of one word has seven predicates in common with any other, and one of its own. With two tags,
// each has one free weight: the lead of A over B, half of it on either tag.
using Leads = std::array<double, 3>;

double share_of_a(const Leads& leads, size_t word) { return 1 / (1 + std::exp(-7 * leads[2] - leads[word])); }

// x is A three times and B once, and y is B twice.
double log_posterior(const Leads& leads, double variance) {
  const double likelihood = 3 * std::log(share_of_a(leads, 0)) + std::log(1 - share_of_a(leads, 0)) +
                            2 * std::log(1 - share_of_a(leads, 1));
  return likelihood - (leads[0] * leads[0] + leads[1] * leads[1] + 7 * leads[2] * leads[2]) / (4 * variance);
}

Leads climb_by_finite_differences(double variance) {
  Leads leads{};
  for (size_t step = 0; step < 30000; ++step) {
    Leads up = leads;
    Leads down = leads;
    up[step % 3] += 1e-5;
    down[step % 3] -= 1e-5;
    leads[step % 3] += 0.01 * (log_posterior(up, variance) - log_posterior(down, variance)) / 2e-5;
  }
  return leads;
}

}  // namespace

TEST_CASE("both optimizers reach the maximum that finite differences find") {
  Workshop shop({"x/A", "x/B", "y/B", "y/B"});
  shop.labelled.set_weight(0, 3);
  for (const double variance : {0.3, 3.0}) {
    const Leads best = climb_by_finite_differences(variance);
    for (const std::string optimizer : {"gis", "adagrad"}) {
      INFO(optimizer, " ", variance);
      const Tagger tagger =
          shop.train("maxent:features=ratnaparkhi,rare=0,cutoff=1,iterations=3000,optimizer=" + optimizer +
                     ",variance=" + std::to_string(variance));
      const std::vector<float> found = tagger.marginals(shop.runtime, shop.corpus({"x", "y"}).view());
      CHECK(std::abs(found[0] - share_of_a(best, 0)) < 0.005);
      CHECK(std::abs(found[2] - share_of_a(best, 1)) < 0.005);
    }
  }
}

TEST_CASE("words up to two places away decide a tag") {
  const Workshop shop(
      {"p/O o/O x/A o/O o/O", "q/O o/O x/B o/O o/O", "o/O o/O x/A o/O r/O", "o/O o/O x/B o/O s/O"});
  for (const std::string features : {"extended", "ratnaparkhi", "mandarin"}) {
    const Tagger tagger = shop.train("maxent:cutoff=1,rare=0,features=" + features);
    CHECK(shop.tags_of(tagger, "p o x o r") == "O O A O O");
    CHECK(shop.tags_of(tagger, "q o x o s") == "O O B O O");
  }
}

TEST_CASE("mandarin knows a rare word by its frequent endings alone") {
  const Workshop shop(
      {"工程师/N", "老师/N", "律师/N", "桌子/N", "美化/V", "绿化/V", "简化/V", "强化/V", "走/V", "跑/V"});
  const Tagger tagger = shop.train("maxent:features=mandarin");
  CHECK(shop.tags_of(tagger, "厨师") == "N");
  CHECK(shop.tags_of(tagger, "椅子") == "N");
  CHECK(shop.tags_of(tagger, "桌布") == "V");
  const Tagger narrow = shop.train("maxent:features=mandarin,endings=2");
  CHECK(shop.tags_of(narrow, "厨师") == "N");
  CHECK(shop.tags_of(narrow, "椅子") == "V");
}

TEST_CASE("the tag dictionary closes a frequent word") {
  const Workshop shop(english);
  const Corpus text = shop.corpus({"the"});
  CHECK(shop.train("maxent:beam=1e9,dictionary=2").marginals(shop.runtime, text.view())[0] == 1);
  CHECK(shop.train("maxent:beam=1e9,dictionary=3").marginals(shop.runtime, text.view())[0] < 1);
}

TEST_CASE("a warm start helps a short fit, and is the same from a stored model") {
  const Workshop shop(english);
  const Tagger previous = shop.train("maxent");
  const Tagger loaded = shop.reload(previous);
  const auto fit = [&](const Tagger& tagger) {
    return tagger.score(shop.runtime, shop.labelled.view()).scores[1];
  };
  const Tagger warm = shop.train("maxent:iterations=1", {.previous = &previous});
  CHECK(fit(warm) > fit(shop.train("maxent:iterations=1")));
  CHECK(warm.save(shop.runtime) == shop.train("maxent:iterations=1", {.previous = &loaded}).save(shop.runtime));
  CHECK(shop.train("maxent:warm-start=false", {.previous = &previous}).save(shop.runtime) ==
        previous.save(shop.runtime));
}

TEST_CASE("dropout hides the spelling of a teacher's words, and of no others") {
  Workshop shop({"xx/A", "xx/A", "yy/B", "yy/B"});
  const Corpus text = shop.corpus({"xx"});
  const auto share = [&](const std::string& spec) {
    return shop.train(spec).marginals(shop.runtime, text.view())[0];
  };
  CHECK(share("maxent:dropout=1") > 0.9);
  shop.labelled.set_origin(Origin::automatic);
  CHECK(share("maxent:dropout=0") > 0.9);
  CHECK(share("maxent:dropout=1") == doctest::Approx(0.5).epsilon(0.05));
}

TEST_CASE("an update learns a new word") {
  const Workshop shop(english);
  Tagger tagger = shop.train("maxent").clone(shop.runtime);
  CHECK(shop.tags_of(tagger, "zug") != "V");
  tagger.add(shop.runtime, shop.corpus({"zug/V", "zug/V", "zug/V"}));
  CHECK(shop.tags_of(tagger, "zug") == "V");
  CHECK(shop.tags_of(tagger, "the dog runs") == "D N V");
}

}  // namespace cotag::testing

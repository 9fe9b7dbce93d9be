#include <doctest/doctest.h>

#include "tests/support/taggers.hpp"

namespace cotag::testing {
namespace {

// Large weights leave the smoothing no say.
constexpr float many = 1000;

Corpus with_noisy(const Workshop& shop, const std::vector<std::string>& lines, float weight = 1) {
  Corpus noisy = shop.corpus(lines);
  noisy.set_origin(Origin::noisy);
  noisy.scale_weights(weight);
  Corpus both = shop.labelled;
  both.append(noisy);
  return both;
}

}  // namespace

TEST_CASE("each way to combine has the paper's emissions") {
  // Both tags are equally likely in both sources, so P(A | word) is the ratio of the emissions.
  const Workshop shop({"x/A", "x/A", "x/A", "y/A", "y/B", "z/B", "v/B", "v/B"});
  const Corpus both = with_noisy(shop, {"x/A", "w/A", "w/A", "w/A", "x/B", "x/B", "w/B", "y/B"}, many);
  const auto share_of_a = [&](const std::string& options, const std::string& word) {
    const Tagger tagger = shop.reload(shop.train("backoff:left=0,beam=1e9," + options, {.labelled = &both}));
    return doctest::Approx(tagger.marginals(shop.runtime, shop.corpus({word}).view())[0]).epsilon(0.02);
  };
  const auto ratio = [](double a, double b) { return a / (a + b); };

  const double alpha_a = 4.0 / (4 + 2);
  const double alpha_b = 4.0 / (4 + 3);
  const double beta_a = (1 - alpha_a) / (1 - 0.25);
  const double beta_b = (1 - alpha_b) / (1 - 0.25);
  CHECK(share_of_a("spelling=0", "y") == ratio(alpha_a * 0.25, alpha_b * 0.25));
  CHECK(share_of_a("spelling=0", "x") == ratio(alpha_a * 0.75, beta_b * 0.5));
  CHECK(share_of_a("spelling=0", "w") == ratio(beta_a * 0.75, beta_b * 0.25));
  CHECK(share_of_a("combine=interpolate,lambda=0.6", "x") == ratio(0.6 * 0.75 + 0.4 * 0.25, 0.4 * 0.5));
  CHECK(share_of_a("combine=merge", "x") == ratio(0.25, 0.5));
  CHECK(share_of_a("combine=reverse-merge", "x") == 1);
  CHECK(share_of_a("combine=concat", "x") == ratio(many + 3, 2 * many));
}

TEST_CASE("only reverse-merge and concat take transitions from the noisy sentences") {
  const Workshop shop({"p/P x/A", "p/P x/A", "x/B", "x/B"});
  const Corpus both = with_noisy(shop, {"p/P x/B", "x/A"}, many);
  for (const std::string combine : {"backoff", "interpolate", "merge", "reverse-merge", "concat"}) {
    const bool noisy = combine == "reverse-merge" || combine == "concat";
    CHECK(shop.tags_of(shop.train("backoff:combine=" + combine, {.labelled = &both}), "p x") ==
          (noisy ? "P B" : "P A"));
  }
}

TEST_CASE("the seed outweighs noisy tags, which cover the words that it lacks") {
  const Workshop shop({"the/D dog/N runs/V", "the/D dog/N barks/V", "dogs/N run/V"});
  const Corpus both = with_noisy(shop, {"the/N ka/V mu/N", "a/D lo/N ti/V", "a/D mu/N si/V"}, 5);
  const Tagger tagger = shop.train("backoff", {.labelled = &both});
  CHECK(shop.tags_of(tagger, "the mu ka") == "D N V");
  CHECK(shop.tags_of(tagger, "a lo") == "D N");
}

TEST_CASE("with one kind of sentence, whichever, it is hmm") {
  const Workshop shop({"the/D dog/N runs/V", "a/D run/N", "dogs/N run/V"});
  const Corpus text = shop.corpus({"the cats run"});
  const std::vector<float> expected = shop.train("hmm").marginals(shop.runtime, text.view());
  for (const Origin origin : {Origin::gold, Origin::automatic, Origin::noisy}) {
    Corpus only = shop.labelled;
    only.set_origin(origin);
    for (const std::string combine : {"backoff", "interpolate", "merge", "reverse-merge", "concat"}) {
      CHECK(shop.train("backoff:beam=80,trust=1,combine=" + combine, {.labelled = &only})
                .marginals(shop.runtime, text.view()) == expected);
    }
  }
}

}  // namespace cotag::testing

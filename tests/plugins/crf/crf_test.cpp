#include <doctest/doctest.h>

#include <cmath>
#include <cotag/sdk/random.hpp>

#include "engine/core/host/services.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/learning/vectors/induction.hpp"
#include "plugins/taggers/crf/likelihood.hpp"
#include "tests/support/taggers.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

const std::vector<std::string> speech{"the/D ferry/N left/V", "a/D walk/N helps/V", "we/P walk/V the/D dog/N",
                                      "we/P left/V", "the/D Dog/N sleeps/V"};
const std::vector<std::string> names{"Mara/B-PER Lind/I-PER left/O", "in/O New/B-LOC Bergen/I-LOC",
                                     "we/O met/O Tove/B-PER", "in/O Oslo/B-LOC", "we/O met/O them/O"};

void check_gradient(const Workshop& shop, const std::vector<std::string>& more) {
  Corpus labelled = corpus_of(more, shop.labelled);
  labelled.set_weight(1, 2.5F);
  const WordVectors vectors = induce_vectors(shop.runtime, ContextCounts::count(shop.runtime, labelled), 5);
  const cotag_word_vectors raw = vectors.raw();
  const Plugin plugin = bundled_plugins().find(COTAG_KIND_TAGGER, "crf");
  const Services services(shop.runtime, plugin);
  const crf::Sources sources{shop.tagset.view(), unicode(), &raw, {}, {}};
  // The first sentence has a teacher's probabilities, some of them for paths that spans do not allow.
  std::vector<float> soft_tags;
  for (uint32_t cell = 0; cell < labelled.view().length(0) * shop.tagset.size(); ++cell)
    soft_tags.push_back(0.1F * static_cast<float>(cell * cell % 7));
  std::vector<const float*> rows(labelled.size());
  rows[0] = soft_tags.data();
  const crf::Examples examples(services.host(), sources, labelled.view(), std::nullopt, rows.data());
  crf::Likelihood likelihood(services.host(), examples, sources, 0.001F);

  sdk::Random random(7);
  std::vector<float> point(likelihood.size());
  std::vector<float> gradient(point.size());
  std::vector<float> unused(point.size());
  for (int step = 0; step < 2; ++step) {
    likelihood.evaluate(point, gradient);
    for (size_t at = 0; at < point.size(); ++at) point[at] -= 0.03F * gradient[at];
  }
  likelihood.evaluate(point, gradient);
  int checked = 0;
  // The last weights are those of the vectors and the transitions.
  for (size_t at = 0; at < point.size(); at += at + 200 < point.size() ? 1 + random.below(40) : 1) {
    if (gradient[at] == 0) continue;
    constexpr float step = 0.02F;
    std::vector<float> moved = point;
    moved[at] = point[at] + step;
    const double above = likelihood.evaluate(moved, unused);
    moved[at] = point[at] - step;
    CHECK(std::abs((above - likelihood.evaluate(moved, unused)) / (2 * step) - gradient[at]) < 3e-3);
    ++checked;
  }
  CHECK(checked > 100);
}

}  // namespace

TEST_CASE("the gradient equals finite differences, with weights, vectors, unknown and soft tags, and spans") {
  check_gradient(Workshop(speech), {"the cat/N naps", "we/P run home/N"});
  check_gradient(Workshop(names), {"ask Ivo Berg/I-PER now/O"});
}

TEST_CASE("n-best lists every path once, and its probabilities give the marginals and the score") {
  const Workshop shop(speech);
  const Tagger tagger = shop.train("crf");
  const Corpus text = shop.corpus({"we walk home"});
  const uint32_t tags = shop.tagset.size();
  const sdk::NBest best = tagger.nbest(shop.runtime, text.view(), 100);
  std::vector<double> expected(size_t{3} * tags);
  uint32_t rank = 0;
  for (; best.has(0, rank); ++rank) {
    for (size_t at = 0; at < 3; ++at)
      expected[at * tags + best.sequence(text.view(), 0, rank)[at]] += std::exp(best.score(0, rank));
  }
  CHECK(rank == tags * tags * tags);
  const std::vector<float> marginals = tagger.marginals(shop.runtime, text.view());
  for (size_t cell = 0; cell < expected.size(); ++cell)
    CHECK(std::abs(marginals[cell] - expected[cell]) < 1e-4);
  CHECK(tagger.score(shop.runtime, text.view()).scores[0] * 3 ==
        doctest::Approx(best.score(0, 0)).epsilon(1e-4));
}

TEST_CASE("it learns from context, and from partly labelled sentences") {
  const Workshop shop(speech);
  CHECK(shop.tags_of(shop.train("crf"), "we walk the walk") == "P V D N");
  const Corpus partly = corpus_of({"so zorp/D then", "and zorp/D"}, shop.labelled);
  CHECK(shop.tags_of(shop.train("crf", {.labelled = &partly}), "zorp") == "D");
}

TEST_CASE("the heavier of two contrary sentences wins") {
  Workshop shop({"x/A", "x/B"});
  for (const uint32_t heavy : {0U, 1U}) {
    shop.labelled.set_weight(heavy, 5);
    shop.labelled.set_weight(1 - heavy, 1);
    CHECK(shop.tags_of(shop.train("crf"), "x") == (heavy == 0 ? "A" : "B"));
  }
}

TEST_CASE("soft tags are learned as probabilities, squared, in place of the sentence's own tags") {
  Workshop shop({"y/A", "z/B", "x/A"});
  shop.labelled.set_weight(2, 1000);
  for (const float share : {0.3F, 0.7F}) {
    const std::vector<float> soft_tags{share, 1 - share};
    const Tagger tagger = shop.train("crf:balance=0,tolerance=0", {.soft_tags = soft_tags});
    const std::vector<float> marginals = tagger.marginals(shop.runtime, shop.corpus({"x"}).view());
    const float squared = share * share / (share * share + (1 - share) * (1 - share));
    CHECK(std::abs(marginals[0] - squared) < 0.15F);
  }
}

TEST_CASE("a word list restricts its words, and a gazetteer finds its names") {
  const Workshop shop(speech);
  const Corpus words = shop.corpus({"zorp/P"});
  CHECK(shop.tags_of(shop.train("crf"), "the zorp left") == "D N V");
  CHECK(shop.tags_of(shop.reload(shop.train("crf", {.lexicon = &words})), "the zorp left").starts_with("D P"));

  const Workshop spans(names);
  const Corpus places = spans.corpus({"Upper/B-LOC Vale/I-LOC"});
  CHECK(spans.tags_of(spans.train("crf"), "Upper Vale left") == "B-PER I-PER O");
  CHECK(spans.tags_of(spans.reload(spans.train("crf", {.lexicon = &places})), "Upper Vale left") ==
        "B-LOC I-LOC O");
}

TEST_CASE("a name's other mentions count within its document only") {
  const Workshop shop(names);
  const Tagger tagger = shop.train("crf");
  const auto place_probability = [&](const std::vector<std::string>& lines) {
    return tagger.marginals(shop.runtime, shop.corpus(lines).view())[shop.tagset.find("B-LOC")];
  };
  const float alone = place_probability({"", "Zorp left"});
  CHECK(place_probability({"", "Zorp left", "in Zorp", "in Zorp"}) > alone + 0.02);
  CHECK(place_probability({"", "Zorp left", "", "in Zorp", "in Zorp"}) == alone);
}

TEST_CASE("an update learns the new sentences, and undoing it restores the model") {
  const Workshop shop(speech);
  const Tagger tagger = shop.train("crf");
  const Corpus more = shop.corpus(std::vector<std::string>(20, "the/D zorp/V"));
  Tagger changed = tagger.clone(shop.runtime);
  changed.add(shop.runtime, more);
  CHECK(shop.tags_of(changed, "the zorp") == "D V");
  changed.undo(shop.runtime, more);
  CHECK(changed.save(shop.runtime) == tagger.save(shop.runtime));
  CHECK(shop.tags_of(changed, "the zorp") == "D N");
}

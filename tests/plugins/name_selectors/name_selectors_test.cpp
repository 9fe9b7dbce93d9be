#include <doctest/doctest.h>

#include <cotag/sdk/names/coreference.hpp>
#include <cotag/sdk/names/margin.hpp>
#include <cotag/sdk/names/query_set.hpp>

#include "engine/core/text/unicode.hpp"
#include "tests/plugins/nymble/seed.hpp"

namespace cotag::testing {
namespace {

using Kept = std::vector<uint32_t>;

struct Shop : Workshop {
  Shop() : Workshop(names_seed) {}

  std::vector<double> ave_coref(const std::vector<std::string>& lines) const {
    const Corpus text = corpus(lines);
    return sdk::ave_coref(text.view(), text.view().tags().data(), tagset.view(), unicode());
  }

  Tagger teacher = train("nymble");
};

TEST_CASE("names of one type corefer by substring and by abbreviation, within a document") {
  const Shop shop;
  CHECK(shop.ave_coref({"Ada/B-PER Okafor/I-PER left/O", "OKAFOR/B-PER met/O Tom/B-PER", "Okafor/B-LOC",
                        "none/O", "Ada/B-PER", "", "Okafor/B-PER"}) == std::vector<double>{2, 0.5, 0, 0, 1, 0});
  CHECK(shop.ave_coref({"Bank/B-ORG of/I-ORG Peru/I-ORG", "B.P./B-ORG", "BP/B-ORG", "BX/B-ORG"}) ==
        std::vector<double>{2, 1, 1, 0});
  CHECK(shop.ave_coref({"北京/B-ORG 大学/I-ORG", "北大/B-ORG", "北京大学/B-ORG", "京学/B-ORG", "北/B-ORG"}) ==
        std::vector<double>{2, 2, 2, 0, 0});
}

TEST_CASE("cross entropy is the paper's sum over name candidates") {
  const Shop shop;
  const Corpus target = shop.corpus({"New York Oslo"});
  const Corpus documents = shop.corpus({"", "New York in New York", "", "Oslo New Lima"});
  sdk::NBest best(target.view(), 2);
  best.scores = {-1, -2};
  const Corpus ranks = shop.corpus({"New/B-LOC York/I-LOC Oslo/O New/B-ORG York/I-ORG Oslo/B-LOC"});
  best.tags.assign(ranks.view().tags().begin(), ranks.view().tags().end());
  sdk::QuerySet queries;
  sdk::QuerySet::Bag bag;
  queries.add(target.view(), 0, best, shop.tagset.view(), bag);

  const auto bits = [](double count, double length, double in_all) {
    return -std::log2((count + 1000 * (in_all + 0.5) / 8) / (length + 1000));
  };
  const std::vector<double> entropies = sdk::DocumentModels(queries, documents.view()).cross_entropies(bag);
  CHECK(entropies[0] == doctest::Approx(bits(2, 5, 2) / 2 + bits(0, 5, 1) / 2).epsilon(1e-9));
  CHECK(entropies[1] == doctest::Approx(bits(0, 3, 2) / 2 + bits(1, 3, 1) / 2).epsilon(1e-9));
}

TEST_CASE("relevance keeps the document with the target's names, unless it has too few") {
  const Shop shop;
  const Corpus target = shop.corpus({"we met Dr. Xu in Quito ."});
  const std::string other = "Ann/B-PER met/O Bo/B-PER near/O Rome/B-LOC";
  const std::string like = "Ann/B-PER met/O Xu/B-PER near/O Quito/B-LOC";
  const Corpus cache = shop.corpus({"", other, other, "", like, other, "", like});
  const Choice choice{.cache = &cache, .teacher = &shop.teacher, .target = &target};
  CHECK(shop.select("relevance", choice) == Kept{2, 3});
  CHECK(shop.select("relevance:share=1", choice) == Kept{0, 1, 2, 3});
  CHECK(shop.select("relevance:names=3,share=0.67", choice) == Kept{2, 3, 4});
  CHECK(shop.select("relevance:bits=0.1", choice).empty());
}

TEST_CASE("margin keeps the sentences above a threshold, given or tuned on dev") {
  const Shop shop;
  const std::string sure = "Anna/B-PER Lee/I-PER left/O New/B-LOC York/I-LOC ./O";
  const std::string wrong = "Zed/B-ORG Qua/B-ORG";
  const Corpus cache = shop.corpus({sure, wrong});
  const std::vector<double> margins = sdk::margins_of(shop.teacher.nbest(shop.runtime, cache.view(), 2));
  REQUIRE(margins[0] > margins[1]);
  Choice choice{.cache = &cache, .teacher = &shop.teacher};
  CHECK(shop.select("margin:threshold=0", choice) == Kept{0, 1});
  CHECK(shop.select("margin:threshold=" + std::to_string((margins[0] + margins[1]) / 2), choice) == Kept{0});
  CHECK(contains(error_of([&] { shop.select("margin:f=90", choice); }), "--dev"));

  // F is 100 above the lower margin, and between 50 and 70 with it.
  std::vector<std::string> lines(6, sure);
  lines.resize(12, wrong);
  const Corpus dev = shop.corpus(lines);
  choice.dev = &dev;
  CHECK(shop.select("margin:f=90", choice) == Kept{0});
  CHECK(shop.select("margin:f=45", choice) == Kept{0, 1});
  CHECK(shop.select("margin:f=90,closest=false", choice) == Kept{0});

  const Corpus all_wrong = shop.corpus(std::vector<std::string>(12, wrong));
  choice.dev = &all_wrong;
  CHECK(shop.select("margin:f=90", choice) == Kept{0, 1});
  CHECK(shop.select("margin:f=90,closest=false", choice).empty());
}

TEST_CASE("coref passes a sentence on either measure") {
  const Shop shop;
  std::vector<std::string> lines{"", "the/O new/O ferry/O left/O early/O ./O", "Zed/B-PER Qua/I-PER"};
  lines.resize(8, "Yin/B-PER Wu/I-PER");
  lines.insert(lines.end(), {"", "Yin/B-PER Wu/I-PER"});
  const Corpus cache = shop.corpus(lines);
  const Choice choice{.cache = &cache, .teacher = &shop.teacher};
  CHECK(shop.select("margin", choice) == Kept{0});
  CHECK(shop.select("coref", choice) == Kept{0, 2, 3, 4, 5, 6});
  CHECK(shop.select("coref:mentions=4", choice) == Kept{0});
}

TEST_CASE("filter drops short sentences and those without names") {
  const Shop shop;
  const Corpus cache = shop.corpus({names_seed[0], names_seed[2], "Oslo/B-LOC"});
  CHECK(shop.select("filter", {.cache = &cache}) == Kept{0});
  CHECK(shop.select("filter:words=1", {.cache = &cache}) == Kept{0, 2});
  CHECK(shop.select("filter:names=0", {.cache = &cache}) == Kept{0, 1});
  const Workshop speech({"the/DET ferry/NOUN", "go/VERB"});
  CHECK(speech.select("filter:words=2", {.cache = &speech.labelled}) == Kept{0});
}

}  // namespace
}  // namespace cotag::testing

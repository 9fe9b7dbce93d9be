#include "tests/plugins/learning/checks.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

// The plural starts with "ki" and the accusative ends in "um". "ba" takes the number of the noun after it.
// Only "zo" is both plural and accusative, and it shows neither.
std::vector<std::string> inflected() {
  std::vector<std::string> lines{"zo/N|Pl|Acc"};
  for (const std::string stem : {"tal", "mor", "pes", "dun", "rav", "sel"}) {
    lines.push_back(std::string("ba/D|Sg ").append(stem).append("/N|Sg|Nom goes/V"));
    lines.push_back(std::string("ba/D|Pl ki").append(stem).append("/N|Pl|Nom goes/V"));
    lines.push_back(std::string("sees/V ba/D|Sg ").append(stem).append("um/N|Sg|Acc"));
  }
  return lines;
}

}  // namespace

TEST_CASE("morph inflects new stems, makes words agree, and joins parts that it has learned apart") {
  const Workshop shop(inflected());
  const Tagger tagger = shop.train("morph");
  CHECK(shop.tags_of(tagger, "ba fog goes") == "D|Sg N|Sg|Nom V");
  CHECK(shop.tags_of(tagger, "ba kifog goes") == "D|Pl N|Pl|Nom V");
  CHECK(shop.tags_of(tagger, "sees ba fogum") == "V D|Sg N|Sg|Acc");
  CHECK(shop.tags_of(tagger, "kifogum") == "N|Pl|Acc");
}

TEST_CASE("morph keeps the part of speech of an earlier layer") {
  const Workshop shop(inflected());
  CHECK(shop.tags_of(shop.train("morph"), "ba fog\tupos=V goes").ends_with(" V V"));
}

TEST_CASE("morph follows a lexicon where the spelling does not tell") {
  const Workshop shop({"tal/N|Sg", "mor/N|Pl", "pes/N|Sg", "dun/N|Pl"});
  const Corpus lexicon = shop.corpus({"fix/N|Sg", "fox/N|Pl"});
  const Tagger tagger = shop.reload(shop.train("morph", {.lexicon = &lexicon}));
  CHECK(shop.tags_of(tagger, "fix") == "N|Sg");
  CHECK(shop.tags_of(tagger, "fox") == "N|Pl");
}

TEST_CASE("morph learns from partly labelled sentences, and more from heavier ones") {
  Workshop shop({"so x/A", "so x/B"});
  for (const uint32_t heavy : {0U, 1U}) {
    shop.labelled.set_weight(heavy, 5);
    shop.labelled.set_weight(1 - heavy, 1);
    CHECK(shop.tags_of(shop.train("morph"), "so x").ends_with(heavy == 0 ? "A" : "B"));
  }
}

TEST_CASE("morph keeps a held tag, and its neighbour agrees with it") {
  std::vector<std::string> lines(20, "a/D|Sg b/N|Sg");
  lines.resize(40, "a/D|Pl b/N|Pl");
  const Workshop shop(lines);
  const Tagger tagger = shop.train("morph");
  CHECK(tags_around_held(shop, tagger, "a b/N|Sg") == "D|Sg N|Sg");
  CHECK(tags_around_held(shop, tagger, "a b/N|Pl") == "D|Pl N|Pl");
  CHECK(tags_around_held(shop, tagger, "a/D|Pl b") == "D|Pl N|Pl");
}

TEST_CASE("morph's tags and marginals are those of exhaustive search") {
  const Workshop shop(inflected());
  const Tagger tagger = shop.train("morph:passes=1");
  for (const char* sentence : {"ba kifogum wix", "wix ba ba", "fog"}) check_decoding(shop, tagger, sentence);
}

TEST_CASE("morph loads what it saved, and refuses a damaged payload") {
  const Workshop shop(inflected());
  const Corpus lexicon = shop.corpus({"fog/N|Pl|Nom"});
  const Tagger tagger = shop.train("morph:passes=2", {.lexicon = &lexicon});
  check_reloading(shop, tagger, {"ba kifogum wix", "sees fog"});
  check_damage(shop, tagger);
}

TEST_CASE("morph trains alike at any thread count, reports its passes, and can be cancelled") {
  check_training(Workshop(inflected()), "morph");
}

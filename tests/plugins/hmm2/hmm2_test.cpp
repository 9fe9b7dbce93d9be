#include <doctest/doctest.h>

#include "tests/support/taggers.hpp"

namespace cotag::testing {
namespace {

std::vector<std::string> repeated(const std::vector<std::string>& lines) {
  std::vector<std::string> all;
  for (int copy = 0; copy < 10; ++copy) all.insert(all.end(), lines.begin(), lines.end());
  return all;
}

}  // namespace

// Tag trigrams alone favour the wrong answer in both.
TEST_CASE("a word's emission depends on the tag before it") {
  const Workshop shop(repeated({"x/A p/P", "x/A p/P", "x/B q/P"}));
  for (const std::string smoothing : {"log", "witten-bell"}) {
    CHECK(shop.tags_of(shop.train("hmm2:left=1,smoothing=" + smoothing), "x q") == "B P");
    CHECK(shop.tags_of(shop.train("hmm2:left=0,smoothing=" + smoothing), "x q") == "A P");
  }
}

TEST_CASE("and on the tag after it") {
  const Workshop shop(repeated({"p/P x/A", "p/P x/A", "q/P x/B"}));
  CHECK(shop.tags_of(shop.train("hmm2"), "q x") == "P B");
  CHECK(shop.tags_of(shop.train("hmm2:right=0"), "q x") == "P A");
}

TEST_CASE("a character tells of an unknown word wherever it stands") {
  const Workshop shop({"打开/V", "打扫/V", "拍打/V", "桌子/N", "椅子/N", "房间/N", "电脑/N"});
  CHECK(shop.tags_of(shop.train("hmm2:shape=false"), "敲打声") == "V");
  CHECK(shop.tags_of(shop.train("hmm2:shape=false,characters=false"), "敲打声") == "N");
}

TEST_CASE("without its refinements it is hmm") {
  const Workshop shop({"the/D dog/N runs/V", "a/D run/N", "dogs/N run/V"});
  const Corpus text = shop.corpus({"the cats run"});
  CHECK(shop.train("hmm2:left=0.8,right=0,rare=1,characters=false,beam=80")
            .marginals(shop.runtime, text.view()) == shop.train("hmm").marginals(shop.runtime, text.view()));
}

}  // namespace cotag::testing

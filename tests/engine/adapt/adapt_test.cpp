#include "engine/learning/adapting/adapt.hpp"

#include <doctest/doctest.h>

#include "tests/plugins/nymble/seed.hpp"

namespace cotag::testing {
namespace {

TEST_CASE("the threshold falls in tenths until 5% more of the sentences pass") {
  FallingThreshold falling(40);
  CHECK(falling.lower({1, 9.99, 7.26, 7.1}) == doctest::Approx(7.2));
  // Retraining has raised two margins over it, so it need not fall.
  CHECK(falling.lower({8, 9, 1}) == doctest::Approx(7.2));
  CHECK(falling.lower({0.05}) == 0);
}

TEST_CASE("a step that lets in over 20% is taken back, unless none would pass") {
  std::vector<double> margins(9, 3.04);
  CHECK(FallingThreshold(40).lower(margins) == doctest::Approx(3));
  margins.push_back(5);
  CHECK(FallingThreshold(40).lower(margins) == doctest::Approx(3.1));
}

TEST_CASE("documents that share a rare name are one cluster") {
  const Workshop shop(names_seed);
  std::vector<std::string> lines{"", "Dr. Xu", "", "Dr. Zed", "", "Dr. Xu", ""};
  lines.resize(1500, "the new ferry left early .");
  const Clusters clusters = cluster_documents(shop.runtime, shop.train("nymble"), shop.corpus(lines));
  REQUIRE(clusters.size() == 3);
  CHECK(std::count(clusters.begin(), clusters.end(), std::vector<uint32_t>{0, 2}) == 1);
}

TEST_CASE("a sure mention teaches the others of its cluster, and not the stored model") {
  const Workshop shop(names_seed);
  const Tagger tagger = shop.train("nymble");
  const std::string stored = tagger.save(shop.runtime);
  const std::string unsure = "Xu left .";
  REQUIRE(shop.tags_of(tagger, unsure) == "O O O");
  const Adapter adapter(shop.runtime, tagger, {}, Confidence::cross_document);
  const auto first_tag = [&](const std::vector<std::string>& lines) {
    return shop.tagset.name(adapter.label(shop.corpus(lines)).tags[0]);
  };
  CHECK(first_tag({unsure, "we met Dr. Xu in Oslo .", "Today we met Dr. Xu .", "Dr. Xu lives in Lima ."}) ==
        "B-PER");
  CHECK(first_tag({unsure}) == "O");
  CHECK(first_tag({"Xu/B-PER left/O ./O"}) == "O");
  CHECK(tagger.save(shop.runtime) == stored);
}

}  // namespace
}  // namespace cotag::testing

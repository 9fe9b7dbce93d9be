#include "tests/plugins/learning/checks.hpp"

namespace cotag::testing {
namespace {

std::vector<std::string> spoken() {
  return std::vector<std::string>(
      8, "we/start row/inside home/inside they/start sleep/inside we/start eat/inside");
}

}  // namespace

TEST_CASE("sentencer starts a sentence where the seed does, and at the first word") {
  const Workshop shop(spoken());
  const Tagger tagger = shop.train("sentencer");
  CHECK(shop.tags_of(tagger, "row home they sleep we eat") == "start inside start inside start inside");
  CHECK(shop.tags_of(tagger, "eat") == "start");
}

TEST_CASE("sentencer loads what it saved, and refuses a damaged payload") {
  const Workshop shop(spoken());
  const Tagger tagger = shop.train("sentencer");
  CHECK(shop.tags_of(shop.reload(tagger), "we row home they sleep") == "start inside inside start inside");
  check_damage(shop, tagger);
}

}  // namespace cotag::testing

#include "tests/plugins/learning/checks.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

// Each letter is an atom. In "w-tam ri", tokens start at "w" and "r", and a word inside a token at "t".
std::string atoms_of(std::string_view text, bool with_tags = true) {
  std::string line;
  const char* tag = "/token";
  for (const char letter : text) {
    if (letter == ' ' || letter == '-') {
      tag = letter == ' ' ? "/token" : "/word";
      continue;
    }
    line.append(line.empty() ? "" : " ").append(1, letter).append(with_tags ? tag : "");
    tag = "/inside";
  }
  return line;
}

// The other way: the letters of `text`, as the tagger parts them.
std::string parted(const Workshop& shop, const Tagger& tagger, std::string_view text) {
  const std::vector<Tag> tags = tagger.tag(shop.runtime, shop.corpus({atoms_of(text, false)}).view());
  std::string words;
  for (size_t at = 0; at < tags.size(); ++at) {
    const std::string_view tag = shop.tagset.name(tags[at]);
    words.append(tag == "word" ? "-" : tag == "token" && at > 0 ? " " : "").append(1, text[at]);
  }
  return words;
}

// Words end in "a", and "w" is joined to the word after it.
std::vector<std::string> unspaced() {
  std::vector<std::string> lines;
  for (const char* text : {"tima roka w-pela", "pela w-tima sunda", "roka sunda ba", "w-roka ba tima",
                           "ba pela w-sunda", "sunda tima pela roka", "tima w-ba roka", "w-pela roka ba"})
    lines.push_back(atoms_of(text));
  return lines;
}

}  // namespace

TEST_CASE("splitter finds known words in a new order, new words, and words inside tokens") {
  const Workshop shop(unspaced());
  const Tagger tagger = shop.train("splitter");
  CHECK(parted(shop, tagger, "rokapelabasunda") == "roka pela ba sunda");
  CHECK(parted(shop, tagger, "timafogasunda") == "tima foga sunda");
  CHECK(parted(shop, tagger, "pelawfogaba") == "pela w-foga ba");
}

TEST_CASE("splitter follows the rules where the seed has shown nothing") {
  const Workshop shop({"a/token b\trule=inside/inside c/token"});
  CHECK(shop.tags_of(shop.train("splitter:passes=1"), "x y z\trule=inside u\trule=inside v") ==
        "token token inside inside token");
}

TEST_CASE("splitter keeps held tags, and splits the rest around them") {
  const Workshop shop(unspaced());
  const Tagger tagger = shop.train("splitter");
  CHECK(tags_around_held(shop, tagger, "b a b a") == "token inside token inside");
  CHECK(tags_around_held(shop, tagger, "b a b/inside a") == "token inside inside inside");
  CHECK(tags_around_held(shop, tagger, "b a/word b a") == "token word token inside");
}

TEST_CASE("splitter's tags and marginals are those of exhaustive search") {
  const Workshop shop(unspaced());
  const Tagger tagger = shop.train("splitter:passes=1");
  for (const char* text : {"wbax", "axwy", "xyz", "w"}) check_decoding(shop, tagger, atoms_of(text, false));
}

TEST_CASE("splitter takes more tags than one table holds, and a tagset without inside") {
  const Workshop shop({"a/A b/B c/C d/D e/E", "e/E c/C a/A d/D b/B", "d/D a/A e/E b/B c/C"});
  const Tagger tagger = shop.reload(shop.train("splitter"));
  CHECK(shop.tags_of(tagger, "b e d c a") == "B E D C A");
  check_decoding(shop, tagger, "x e y");
}

TEST_CASE("splitter loads what it saved, and refuses a damaged payload") {
  const Workshop shop(unspaced());
  const Tagger tagger = shop.train("splitter:passes=2");
  check_reloading(shop, tagger, {atoms_of("pelawfogaba", false), "x"});
  check_damage(shop, tagger);
}

TEST_CASE("splitter trains alike at any thread count, reports its passes, and can be cancelled") {
  check_training(Workshop(unspaced()), "splitter");
}

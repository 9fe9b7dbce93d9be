#include "engine/tools/projection/projection.hpp"

#include <doctest/doctest.h>

#include "engine/core/base/strings.hpp"
#include "tests/engine/projection/pairs.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

using Lines = std::vector<std::string>;

Lines tags_of(const Corpus& corpus) {
  Lines lines;
  const Sentences text = corpus.view();
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    Lines tags;
    for (uint32_t token = text.start(sentence); token < text.start(sentence + 1); ++token)
      tags.emplace_back(corpus.tag_name(token).empty() ? "_" : corpus.tag_name(token));
    lines.push_back(join(tags, " "));
  }
  return lines;
}

struct Pairs {
  void add(const std::string& source, const std::string& target, const Links& links, int times = 1) {
    sources.insert(sources.end(), times, source);
    targets.insert(targets.end(), times, target);
    alignment.insert(alignment.end(), times, links);
  }
  Lines projected(const ProjectionRules& rules = {}) const {
    return tags_of(project(Runtime(1), pairs_of(sources, targets), alignment, rules));
  }

  Lines sources;
  Lines targets;
  Alignment alignment;
};

constexpr ProjectionMethod token = ProjectionMethod::token;

Lines expanded(const Lines& projected, const Lines& seed, const TagMap& map = {}) {
  return tags_of(expand_tags(Runtime(2), corpus_of(projected), corpus_of(seed), map));
}

}  // namespace

TEST_CASE("of several source words the last gives the tag, and an unaligned word gets the default") {
  Pairs pairs;
  pairs.add("the/DET red/ADJ apples/NOUN fell/VERB", "a b c d", {{0, 0}, {1, 0}, {2, 0}, {3, 2}, {3, 3}});
  CHECK(pairs.projected({.method = token}) == Lines{"NOUN _ VERB VERB"});
  CHECK(pairs.projected() == Lines{"NOUN _ VERB VERB"});
  CHECK(pairs.projected({.method = token, .unaligned_tag = "X"}) == Lines{"NOUN X VERB VERB"});
}

TEST_CASE("the filter drops pairs by their shares of unaligned and of multiply aligned words") {
  Pairs pairs;
  pairs.add("a/A b/B", "w x", {{0, 0}, {1, 1}});
  pairs.add("a/A b/B", "w x y z", {{1, 1}});
  pairs.add("a/A b/B", "w x", {{0, 0}, {0, 1}, {1, 0}});
  CHECK(pairs.projected({.method = token, .max_unaligned = 0.75, .max_multiple = 0.5}).size() == 3);
  CHECK(pairs.projected({.method = token, .max_unaligned = 0.7}) == Lines{"A B", "B A"});
  CHECK(pairs.projected({.method = token, .max_multiple = 0.4}) == Lines{"A B", "_ B _ _"});
  pairs.alignment.assign(3, {});
  CHECK(contains(error_of([&] { pairs.projected({.max_unaligned = 0.5}); }), "drops every pair"));
}

TEST_CASE("majority and re-estimation press a word toward its commonest tags") {
  Pairs pairs;
  pairs.add("run/ADJ", "gudu", {{0, 0}});
  pairs.add("run/NOUN", "gudu", {{0, 0}}, 4);
  pairs.add("run/VERB", "gudu", {{0, 0}}, 6);
  pairs.add("run/VERB", "gudu", {});
  const auto count = [&](const ProjectionRules& rules, const std::string& tag) {
    const Lines lines = pairs.projected(rules);
    return std::count(lines.begin(), lines.end(), tag);
  };
  CHECK(count({}, "VERB") == 11);
  CHECK(count({.fill = true}, "VERB") == 12);
  CHECK(count({.method = token}, "VERB") == 6);
  CHECK(count({.method = ProjectionMethod::reestimate}, "NOUN") == 2);
  CHECK(count({.method = ProjectionMethod::reestimate}, "VERB") == 10);
  CHECK(count({.method = ProjectionMethod::reestimate, .second_share = 1}, "NOUN") == 4);
}

TEST_CASE("a source word that is linked to many words has a weak vote") {
  Pairs pairs;
  pairs.add("the/DET", "ke", {{0, 0}}, 3);
  pairs.add("is/AUX", "ke", {{0, 0}}, 2);
  CHECK(pairs.projected()[0] == "DET");
  pairs.add("the/DET", "wata", {{0, 0}}, 9);
  CHECK(pairs.projected()[0] == "AUX");
}

TEST_CASE("a capital that only opens a sentence makes no word of its own") {
  Pairs pairs;
  pairs.add("x/X house/NOUN", "a gida", {{1, 1}});
  pairs.add("x/X", "Gida a Gida", {});
  pairs.add("x/X", "a gida", {});
  CHECK(pairs.projected({.fill = true})[1] == "NOUN _ _");
}

TEST_CASE("a name moves as a span") {
  Pairs pairs;
  pairs.add("Kano/B-ORG University/I-ORG opened/O", "bude Jami'ar ta Kano jiya", {{0, 3}, {1, 1}, {2, 0}});
  pairs.add("Ali/B-PER Musa/B-PER", "Musa Ali", {{0, 1}, {1, 0}});
  pairs.add("Ali/B-PER Musa/I-PER left/O", "Ali Musa tafi shi", {{0, 0}, {1, 1}, {1, 3}, {2, 2}});
  pairs.add("Ali/B-PER left/O", "Aliyu ya tafi", {{1, 2}});
  CHECK(pairs.projected({.method = token}) ==
        Lines{"O B-ORG I-ORG I-ORG O", "B-PER B-PER", "B-PER I-PER O O", "_ _ O"});
  CHECK(pairs.projected({.method = token, .unaligned_tag = "O"}).back() == "O O O");
  CHECK(contains(error_of([&] { pairs.projected({.unaligned_tag = "X"}); }), "can only be O"));
  CHECK(contains(error_of([&] { pairs.projected({.method = ProjectionMethod::reestimate}); }), "spans"));
}

TEST_CASE("names are cleaned by their other mentions") {
  Pairs pairs;
  pairs.add("in/O Kano/B-LOC", "a Kano", {{0, 0}, {1, 1}}, 8);
  pairs.add("Kano/B-PER", "a Kano", {{0, 0}, {0, 1}});
  pairs.add("in/O there/O", "a Kano", {{0, 0}, {1, 1}});
  const Lines lines = pairs.projected();
  CHECK(Lines(lines.end() - 3, lines.end()) == Lines{"O B-LOC", "O B-LOC", "O _"});
}

TEST_CASE("a tag map renames tags and span types, and refuses what it cannot read") {
  const Scratch scratch;
  const Runtime runtime(1);
  const auto mapped = [&](const std::string& path, const std::string& line) {
    return tags_of(TagMap::load(runtime, path).apply(runtime, corpus_of({line})))[0];
  };
  CHECK(mapped("penn-core", "Dogs/NNS can/MD bark/VB loudly/RB ./. x/ODD") == "NOUN VERB VERB ADV PUNCT ODD");
  const std::string path = scratch.write("map", "# a comment line\r\n#\tSYM\nFW _\n\nPER PERSON\nMISC O\n");
  CHECK(mapped(path, "a/# b/FW") == "SYM _");
  CHECK(mapped(path, "a/B-PER b/I-PER c/B-MISC d/O") == "B-PERSON I-PERSON O O");
  CHECK(contains(error_of([&] { mapped(path, "a/NOUN"); }), "none of the source side's tags: NOUN"));
  CHECK(contains(error_of([&] { mapped(scratch.write("bad", "A B\nA B C\n"), "a/A"); }),
                 "bad:2: this line has 3"));
  CHECK(contains(error_of([&] { mapped(scratch.write("two", "A B\nA C\n"), "a/A"); }), "two:2: 'A' already"));
  CHECK(contains(error_of([&] { mapped("penn", "a/A"); }), "penn-core"));
}

TEST_CASE("the seed teaches finer tags by spelling and by context") {
  const Lines projected{"cats/N dogs/N cat/N dog/N hens/N hen/N", "to/P go/V we/R see/V to/P hop/V we/R nap/V",
                        "oh/Z"};
  const Lines seed{"cats/NNS dogs/NNS cat/NN dog/NN", "dog/NN cat/NN dogs/NNS cats/NNS", "to/TO go/VB",
                   "we/PRP see/VBP"};
  const Lines lines = expanded(projected, seed);
  CHECK(lines[0].starts_with("NNS NNS NN NN NNS"));
  CHECK(lines[1] == "TO VB PRP VBP TO VB PRP VBP");
  CHECK(lines[2] == "_");
}

TEST_CASE("a seed in the same tagset corrects its own words and leaves the rest") {
  CHECK(expanded({"a/ADP gida/NOUN biyu/NUM kan/ADP ruwa/NOUN ya"}, {"A/PART gida/NOUN ya/AUX ga/ADP"}) ==
        Lines{"PART NOUN NUM ADP NOUN AUX"});
}

TEST_CASE("the tag map tells which full tags a core tag has") {
  CHECK(expanded({"x/NOUN y/VERB z/ADV"}, {"p/NN q/VBD"}, TagMap::load(Runtime(1), "penn-core")) ==
        Lines{"NN VBD _"});
}

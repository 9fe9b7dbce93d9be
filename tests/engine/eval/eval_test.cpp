#include <doctest/doctest.h>

#include "engine/learning/eval/significance.hpp"
#include "tests/support/corpora.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

Evaluation scored(const std::string& gold, const std::string& predicted, const StringTable* known = nullptr) {
  const Tagset tagset(corpus_of({predicted}).used_tags());
  return evaluate(Runtime(1), corpus_of({gold}), tagset, corpus_of({predicted}, Corpus(tagset)).view().tags(),
                  known);
}

}  // namespace

TEST_CASE("accuracy leaves out untagged words, and parts known from unknown ones") {
  StringTable known;
  known.intern("a");
  const Evaluation found = scored("a/X b/Y c/Z d a/X", "a/X b/X c/Z d/Z a/X", &known);
  CHECK(found.score() == 75);
  CHECK(found.known.recall() == 100);
  CHECK(found.unknown.recall() == 50);
  CHECK(found.confusions.at({"Y", "X"}) == 1);
  CHECK(found.by_tag.at("X").precision() == doctest::Approx(200.0 / 3));
}

TEST_CASE("spans are correct, incorrect, missing or spurious") {
  const Evaluation found = scored("a/B-P b/I-P c/O d/B-L e/I-L f/O g/B-P h/O i/B-L j/O",
                                  "a/B-P b/I-P c/O d/B-L e/O f/O g/O h/O i/B-P j/B-P");
  CHECK(found.spans.correct == 1);
  CHECK(found.incorrect == 2);
  CHECK(found.missing == 1);
  CHECK(found.spurious == 1);
  CHECK(found.score() == 25);
}

TEST_CASE("the paired test matches the sign test where sentences have one word") {
  // 9 wins and 1 loss: p = 2 * 11 / 1024.
  std::vector<Tally> first(100, {1, 1, 1});
  std::vector<Tally> second = first;
  for (size_t at = 0; at < 9; ++at) second[at].correct = 0;
  first[9].correct = 0;
  const Comparison found = compare(Runtime(2), first, second, 1);
  CHECK(found.difference == doctest::Approx(8));
  CHECK(std::abs(found.p_value - 22.0 / 1024) < 0.005);
  // The standard error is about 3.06 points.
  CHECK(std::abs(found.low - 2) < 1.01);
  CHECK(std::abs(found.high - 14) < 1.01);
  CHECK(compare(Runtime(2), first, first, 1).p_value == 1);
}

TEST_CASE("the paired test is the same at any thread count, and can be cancelled") {
  std::vector<Tally> first(50, {7, 9, 9});
  const std::vector<Tally> second = first;
  for (size_t at = 0; at < 10; ++at) first[at].correct = at;
  const Runtime runtime(3);
  CHECK(compare(runtime, first, second, 1).p_value == compare(Runtime(1), first, second, 1).p_value);
  runtime.set_cancelled(true);
  CHECK(error_of([&] { compare(runtime, first, second, 1); }) == "interrupted");
}

TEST_CASE("a gold tag that is no span is refused, and does not turn F1 into accuracy") {
  CHECK(contains(error_of([] { scored("a/B-P b/S-P", "a/B-P b/O"); }), "against the tag 'S-P'"));
  CHECK(scored("a/O b/B-L", "a/B-P b/O").has_spans);
}

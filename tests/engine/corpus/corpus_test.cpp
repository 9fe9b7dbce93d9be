#include <doctest/doctest.h>

#include <array>

#include "tests/support/corpora.hpp"

using namespace cotag;
using testing::corpus_of;

TEST_CASE("composed and decomposed accents are one word, and each keeps its bytes") {
  const Corpus corpus = corpus_of({"first", "caf\u00e9 cafe\u0301"});
  const Corpus copy = corpus.subset(std::array{1U});
  CHECK(copy.view().words()[0] == copy.view().words()[1]);
  CHECK(std::string(copy.written(0)) == "caf\u00e9");
  CHECK(std::string(copy.written(1)) == "cafe\u0301");
}

TEST_CASE("a corpus over a tagset takes its ids, and other tags become unknown") {
  Corpus corpus(Tagset({"VERB", "DET"}));
  corpus.append(corpus_of({"go/VERB the/DET way/NOUN"}));
  CHECK(corpus.view().tags()[0] == 1);
  CHECK(corpus.view().tags()[1] == 0);
  CHECK(corpus.view().tags()[2] == no_tag);
}

TEST_CASE("a subset keeps apart the sentences of different documents") {
  const Corpus corpus = corpus_of({"a", "b", "", "c", "d", "", "e"});
  CHECK(corpus.view().document_count() == 3);
  const Corpus chosen = corpus.subset(std::array{0U, 2U, 3U});
  CHECK(chosen.view().document_count() == 2);
  CHECK(chosen.view().document_start(1) == 1);
  CHECK(corpus_of({"a", "b"}).subset(std::array{1U}).view().document_count() == 0);
}

TEST_CASE("a span tagset is completed, and mends a stray inside tag") {
  const Tagset tagset({"B-PER", "I-LOC"});
  CHECK(tagset.names() == std::vector<std::string>{"B-LOC", "B-PER", "I-LOC", "I-PER", "O"});
  std::vector<Tag> tags{tagset.find("I-PER"), tagset.find("I-PER"), tagset.find("I-LOC"), tagset.find("O")};
  tagset.mend(tags);
  CHECK(tags == std::vector<Tag>{1, 3, 0, 4});
  CHECK(tagset.view().spans(tags) == std::vector<sdk::Span>{{0, 2, 1}, {2, 3, 0}});
  CHECK_FALSE(Tagset({"B-PER", "NOUN"}).are_spans());
}

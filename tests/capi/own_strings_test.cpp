// What an object gave out may be passed back to it, and looked up in it.
#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <cstring>

#include "sample.hpp"

namespace {

std::string word_at(const cotag::Corpus& corpus, size_t token) {
  return cotag_corpus_word(corpus.get(), token);
}

}  // namespace

TEST_CASE("a corpus takes its own words and tags while it grows") {
  const std::array<std::string, 2> firsts{"a-first-word-of-some-length", "cafe\u0301"};
  for (const std::string& first : firsts) {
    cotag::Corpus corpus;
    corpus.add({first}, {"A-FIRST-TAG-OF-SOME-LENGTH"});
    for (size_t length = 30; length < 4000; length *= 2) {
      const std::string novel = std::string(length, 'x') + "e\u0301";
      const std::array words{novel.c_str(), cotag_corpus_word(corpus.get(), 0)};
      const std::array tags{novel.c_str(), cotag_corpus_tag(corpus.get(), 0)};
      REQUIRE(cotag_corpus_add_sentence(corpus.get(), words.data(), tags.data(), 2, 1, nullptr) == COTAG_OK);
      const size_t last = cotag_corpus_token_count(corpus.get()) - 1;
      CHECK((word_at(corpus, last) == first));
      CHECK(doctest::String(cotag_corpus_tag(corpus.get(), last)) == "A-FIRST-TAG-OF-SOME-LENGTH");
    }
  }
}

TEST_CASE("a corpus takes the ends of its own words, packed") {
  cotag::Corpus corpus;
  const std::string word = "e\u0301" + std::string(60, 'x') + "e\u0301";
  corpus.add({word});
  const uint32_t length = 1;
  for (size_t token = 1; token < 40; ++token) {
    const char* end = cotag_corpus_word(corpus.get(), 0) + 2 + token;
    REQUIRE(cotag_corpus_add_packed(corpus.get(), end, std::strlen(end) + 1, &length, 1, nullptr) == COTAG_OK);
    CHECK((word_at(corpus, token) == word.substr(2 + token)));
  }
}

TEST_CASE("a sentence that is refused leaves no trace") {
  cotag::Corpus corpus = sample::seed();
  const char* const first = cotag_corpus_word(corpus.get(), 0);
  CHECK(sample::refusal([&] { corpus.add({std::string(5000, 'x'), ""}); }) == doctest::Contains("is empty"));
  CHECK((cotag_corpus_word(corpus.get(), 0) == first));
  sample::Words many;
  while (many.size() < 5000) many.push_back(std::to_string(many.size()));
  CHECK(sample::refusal([&] { corpus.add(many, many); }) == doctest::Contains("different tags"));
  CHECK(sample::refusal([&] { corpus.add({"the", "oh"}, {"DET", "INTJ"}); }) == "no error");
  CHECK((word_at(corpus, cotag_corpus_token_count(corpus.get()) - 1) == "oh"));
}

TEST_CASE("a tagger writes its tags over the words, and takes its tags as words") {
  const cotag::Context context;
  const cotag::Tagger tagger(context, cotag::Model::bootstrap(context, sample::self_training()));
  std::array both{"the", "ferry", "left", "."};
  REQUIRE(cotag_tagger_tag_words(tagger.get(), both.data(), both.size(), both.data(), nullptr) == COTAG_OK);
  CHECK((sample::Words(both.begin(), both.end()) == sample::tags));
  CHECK(cotag_tagger_tag_words(tagger.get(), both.data(), both.size(), both.data(), nullptr) == COTAG_OK);
}

TEST_CASE("a result is looked into by the rules of JSON pointers") {
  const cotag::Context context;
  cotag::Corpus seed;
  seed.add({"a", "b"}, {"N/V~", "0"});
  cotag::Options training{{"tagger", "hmm"}};
  cotag::Options scoring;
  scoring.add("gold", seed).add("model", cotag::Model::train(context, training.add("seed", seed)));
  const cotag::Result scores = context.run("eval", scoring);
  CHECK(cotag_result_number(scores.get(), "/tags/N~1V~0/recall") == 100);
  CHECK(cotag_result_number(scores.get(), "/tags/0/recall") == 100);
  for (const char* absent : {"", "/", "accuracy", "/accuracy/", "/accuracy/0", "/tags/N/V~/recall"})
    CHECK(std::isnan(cotag_result_number(scores.get(), absent)));
  const cotag::Result listed = cotag::commands();
  CHECK(doctest::String(cotag_result_string(listed.get(), "/context/1/name")) == "plugin-dir");
  for (const char* absent : {"/context/01/name", "/context//name", "/context/-1/name", "/context/99/name"})
    CHECK((cotag_result_string(listed.get(), absent) == nullptr));
}

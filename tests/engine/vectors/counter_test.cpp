#include <doctest/doctest.h>

#include <cotag/sdk/random.hpp>
#include <map>

#include "engine/formats/stream/reader.hpp"
#include "engine/formats/stream/sample.hpp"
#include "engine/learning/vectors/context_counter.hpp"

namespace {

using cotag::ContextCounter;
using cotag::ContextCounts;

// Documents of ten lines, whose words are as skewed as those of a real text. Digits would be folded.
std::string skewed_text(uint32_t lines) {
  cotag::sdk::Random random(3);
  std::string text;
  for (uint32_t line = 0; line < lines; ++line) {
    for (uint32_t left = 1 + random.below(12); left > 0; --left) {
      for (uint32_t rank = 1 + random.below(1 + random.below(1U << random.below(17))); rank > 0; rank /= 26)
        text += static_cast<char>('a' + rank % 26);
      text += left > 1 ? " " : line % 10 == 9 ? "\n\n" : "\n";
    }
  }
  return text;
}

const cotag::ReadOptions as_words{.expect = cotag::Expect::text,
                                  .format = "text",
                                  .tokenization = cotag::Tokenization::tokenized,
                                  .patient = true};

ContextCounts streamed(const std::string& text, ContextCounter::Bounds bounds, uint32_t threads) {
  const cotag::Runtime runtime(threads);
  ContextCounter counter(bounds);
  const auto reader = cotag::open_reader_on_bytes(runtime, "text", text, as_words);
  for (cotag::Document document; reader->next(document); counter.count_pairs(runtime)) counter.add(document);
  return std::move(counter).finish(runtime);
}

using NamedPairs = std::map<std::pair<std::string, std::string>, uint32_t>;

NamedPairs pairs_of(const ContextCounts& counts, uint32_t distance) {
  NamedPairs pairs;
  counts.followers(distance).for_each([&](uint32_t first, uint32_t second, uint32_t count) {
    pairs[{std::string(counts.words()[first]), std::string(counts.words()[second])}] = count;
  });
  return pairs;
}

cotag::Corpus sample_of(const std::string& text, uint64_t most_words) {
  const cotag::Runtime runtime(1);
  return cotag::read_sample(runtime, *cotag::open_reader_on_bytes(runtime, "text", text, as_words), "text",
                            as_words, most_words);
}

}  // namespace

TEST_CASE("streamed counts are those of a plain count, and of the corpus in memory") {
  const std::string text = skewed_text(22'000);
  const ContextCounts counts = streamed(text, {}, 2);
  const cotag::Corpus corpus = sample_of(text, 0);
  CHECK(counts.save() == ContextCounts::count(cotag::Runtime(1), corpus).save());
  for (const uint32_t distance : {1U, 2U}) {
    NamedPairs plain;
    for (uint32_t sentence = 0; sentence < corpus.size(); ++sentence) {
      std::vector<std::string> words(distance);
      for (const cotag::WordId word : corpus.view().words(sentence))
        words.emplace_back(corpus.vocabulary()[word]);
      words.resize(words.size() + distance);
      for (size_t at = 0; at + distance < words.size(); ++at) ++plain[{words[at], words[at + distance]}];
    }
    plain.erase({"", ""});
    CHECK(pairs_of(counts, distance) == plain);
  }
}

TEST_CASE("bounded counts keep their bounds and the common words' counts, at any thread count") {
  const std::string text = skewed_text(40'000);
  const ContextCounts exact = streamed(text, {}, 1);
  const ContextCounter::Bounds bounds{4000, 20'000};
  const ContextCounts bounded = streamed(text, bounds, 1);
  CHECK(bounded.save() == streamed(text, bounds, 3).save());
  CHECK(exact.words().size() > 2 * bounds.words);
  CHECK(exact.followers(1).cells.size() > 2 * bounds.pairs);
  CHECK(bounded.words().size() <= bounds.words);
  CHECK(bounded.followers(1).cells.size() <= bounds.pairs);
  const NamedPairs all = pairs_of(exact, 1);
  NamedPairs kept = pairs_of(bounded, 1);
  for (uint32_t word = 1; word < 100; ++word) CHECK(bounded.use(word).count == exact.use(word).count);
  CHECK(std::all_of(kept.begin(), kept.end(),
                    [&](const auto& each) { return each.second <= all.at(each.first); }));
  CHECK(std::all_of(all.begin(), all.end(),
                    [&](const auto& each) { return each.second < 200 || kept[each.first] == each.second; }));
}

TEST_CASE("a sample has whole documents from all over the text, with their own lines") {
  const cotag::Corpus sample = sample_of(skewed_text(150'000), 330'000);
  const cotag::Sentences text = sample.view();
  CHECK(sample.token_count() > 250'000);
  CHECK(sample.token_count() <= 330'000);
  CHECK(sample.line(sample.size() - 1) - sample.line(0) > 2 * sample.size());
  for (uint32_t document = 0; document < text.document_count(); ++document) {
    REQUIRE(text.document_start(document + 1) - text.document_start(document) == 10);
    REQUIRE(sample.line(text.document_start(document)) % 11 == 1);
  }
}

// The C API at work, through its C++ wrapper.
#include <doctest/doctest.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <thread>

#include "sample.hpp"

using namespace cotag;
using sample::refusal;

namespace {

sample::Words names_of(const Model& model, const std::vector<uint16_t>& tags) {
  sample::Words names;
  for (const uint16_t tag : tags) names.emplace_back(model.tag_name(tag));
  return names;
}

}  // namespace

TEST_CASE("a stepped loop ends with the model of an unbroken run, though it is cancelled on the way") {
  const Context context;
  Loop loop(context, sample::self_training());
  CHECK(loop.step().value().number("/round") == 1);
  context.cancel();
  CHECK(refusal([&] { loop.step(); }) == "3: interrupted");
  context.reset();
  CHECK(loop.step().value().number("/round") == 2);
  CHECK(loop.step().value().string("/student") == "hmm");
  CHECK(!loop.step());
  CHECK(!loop.step());
  const Model whole = Model::bootstrap(context, sample::self_training());
  CHECK(loop.model().to_bytes() == whole.to_bytes());
  CHECK(loop.summary().json() == whole.summary().json());
}

TEST_CASE("a round gives its figures, and the sentences that it took") {
  Loop loop(Context(), sample::self_training().add("dev", sample::seed()));
  CHECK(loop.last_round().teacher().empty());
  CHECK(std::isnan(loop.last_round().agreement()));
  loop.step();
  const Round round = loop.last_round();
  loop.step();
  CHECK(round.number() == 1);
  CHECK(round.student() == "hmm");
  CHECK(round.teacher() == "hmm");
  CHECK(round.cache_count() == 20);
  CHECK(round.labelled_count() == 11 + round.selected_count());
  CHECK(!round.rolled_back());
  CHECK(round.dev_score() == 100);
  CHECK(round.dev_score_tried() == 100);
  const Corpus taken = round.selected();
  CHECK(taken.size() == round.selected_count());
  CHECK(taken.word(3) == ".");
  CHECK(taken.tag(3) == "PUNCT");
}

TEST_CASE("text, and answers to the loop's questions, count as if they had been there from the start") {
  const Context context;
  Loop loop(context, sample::self_training());
  Corpus questions = loop.suggest({{"budget", "8"}, {"random-share", "0"}});
  REQUIRE(questions.size() == 2);
  CHECK(questions.asked(0) == COTAG_ASKED_CHOSEN);
  Corpus seed = sample::seed();
  for (size_t at = 0; at < questions.size(); ++at) {
    questions.set_tags(at, sample::tags);
    sample::Words words;
    for (size_t token = 4 * at; token < 4 * at + 4; ++token) words.emplace_back(questions.word(token));
    seed.add(words, sample::tags);
  }
  Corpus text;
  text.add(sample::sentence(200));
  loop.add_labels(questions);
  loop.add_text(text);
  while (loop.step()) {
  }
  Options whole{{"method", "self"}, {"tagger", "hmm"}, {"cache", "20"}, {"rounds", "3"}};
  whole.add("seed", seed).add("pool", sample::pool(201));
  CHECK(loop.model().to_bytes() == Model::bootstrap(context, whole).to_bytes());
}

TEST_CASE("a corpus with layers teaches them, and spans come with their places") {
  Corpus seed;
  for (size_t at = 0; at < 8; ++at) {
    seed.add({"the", "caf\u00e9", "closed", "."});
    seed.set_values(at, "upos", sample::tags);
    seed.set_values(at, "chunk", {"B-NP", "I-NP", "O", "O"});
  }
  CHECK(seed.layers() == sample::Words{"upos", "chunk"});
  CHECK(seed.tag(5) == "NOUN");
  CHECK(seed.value(1, 5) == "I-NP");
  const Context context;
  const Model model = Model::train(context, Options{{"layers", "all"}}.add("seed", seed));
  CHECK(model.layers() == seed.layers());
  CHECK(model.layer_kind(0) == "tags");
  CHECK(model.layer_kind(1) == "spans");
  const Annotated found =
      Tagger(context, model, {{"confidence", "true"}}).annotate("the caf\u00e9 closed.\nthe caf\u00e9 closed.");
  REQUIRE(found.spans().size() == 2);
  const Annotated::Span span = found.spans()[1];
  CHECK(span.layer == 1);
  CHECK(span.type == "NP");
  CHECK(span.first_word == 4);
  CHECK(span.word_count == 2);
  CHECK(span.begin == 18);
  CHECK(span.end == 27);
  CHECK(span.confidence == std::min(found.confidence(1, 4), found.confidence(1, 5)));
}

TEST_CASE("objects outlive what they were made from") {
  Loop loop(Context(), sample::self_training());
  loop.step();
  Tagger tagger(Context(), Model::from_bytes(Context(), loop.model().to_bytes()));
  CHECK(tagger.tag(sample::words) == sample::tags);
  CHECK(tagger.tag({}).empty());
}

TEST_CASE("options keep a corpus as it was") {
  const Context context;
  Corpus gold = sample::seed();
  Options options;
  options.add("model", Model::bootstrap(context, sample::self_training())).add("gold", gold);
  gold.add({"new"}, {"NEW"});
  const Result scored = context.run("eval", options);
  CHECK(scored.number("/tokens") == 44);
  CHECK(scored.number("/accuracy") == 100);
}

TEST_CASE("a corpus gives back what went in") {
  Corpus corpus = Corpus::from_bytes(Context(), "The ferry left. It rained.", {{"raw", "true"}});
  REQUIRE(corpus.size() == 2);
  CHECK(corpus.length(0) == 4);
  CHECK(corpus.word(3) == ".");
  corpus.begin_document();
  corpus.add({"cafe\u0301", "au"}, {"NOUN", ""}, 2.5);
  CHECK(corpus.word(7) == "cafe\u0301");
  CHECK(corpus.tag(7) == "NOUN");
  CHECK(corpus.tag(8).empty());
  CHECK(corpus.weight(2) == 2.5);
  CHECK(!corpus.starts_document(1));
  CHECK(corpus.starts_document(2));
}

TEST_CASE("a tagger gives confidences and the n best, and keeps tags") {
  const Context context;
  const Model model = Model::bootstrap(context, sample::self_training());
  Corpus text;
  text.add(sample::words, {"", "VERB", "", ""});
  const Tagging tagging = Tagger(context, model, {{"confidence", "true"}, {"nbest", "1"}}).tag_corpus(text);
  CHECK(names_of(model, tagging.tags()) == sample::tags);
  CHECK(tagging.nbest_tags(0) == tagging.tags());
  CHECK(tagging.nbest_score(0, 0) > -1);
  CHECK(tagging.confidences().at(3) > 0.5);
  CHECK(names_of(model, Tagger(context, model, {{"keep-tags", "true"}}).tag_corpus(text).tags())[1] == "VERB");
}

TEST_CASE("counts merge to those of the whole") {
  const Context context;
  const auto count = [&](std::string_view text) {
    return Counts(context, Options().add("pool", Corpus::from_bytes(context, text, {{"format", "text"}})));
  };
  const Counts merged = Counts::merge(context, count("the ferry left .\n"),
                                      Counts::from_bytes(context, count("a bus left .\n").to_bytes()));
  CHECK(merged.token_count() == 8);
  CHECK(merged.to_bytes() == count("a bus left .\nthe ferry left .\n").to_bytes());
  CHECK(refusal([&] { Counts::from_bytes(context, merged.to_bytes().substr(0, 40)); }) ==
        doctest::Contains("cut short"));
  cotag_context_cancel(context.get());
  CHECK(refusal([&] { Counts::merge(context, merged, merged); }) == "3: interrupted");
  CHECK(refusal([&] { Counts::from_bytes(context, merged.to_bytes()); }) == "3: interrupted");
}

TEST_CASE("listeners hear of the work, and one that throws cancels it") {
  Context context;
  doctest::String log;
  context.on_log([&](cotag_level, const char* message) { log += message; });
  context.on_progress([](const char* what, uint64_t done, uint64_t) {
    if (std::string(what) == "rounds" && done == 2) throw std::runtime_error("enough");
  });
  const Context moved = std::move(context);
  CHECK(refusal([&] { Model::bootstrap(moved, sample::self_training()); }) == "3: interrupted");
  CHECK(log == doctest::Contains("round 2: hmm"));
}

TEST_CASE("one model tags from many threads") {
  const Context context(Options{{"threads", "2"}});
  const Result listed = context.run("plugins");
  const Corpus text = sample::pool(600);
  size_t tried = 0;
  for (; listed.string("/plugins/" + std::to_string(tried) + "/kind") == "tagger"; ++tried) {
    const std::string name = listed.string("/plugins/" + std::to_string(tried) + "/name");
    CAPTURE(name);
    // Span tags, which every tagger takes.
    Corpus seed;
    for (int number = 0; number < 10; ++number) seed.add(sample::sentence(number), {"O", "B-LOC", "O", "O"});
    const std::string bytes =
        Model::train(context, Options{{"tagger", name}}.add("seed", seed).add("pool", text)).to_bytes();
    const std::vector<uint16_t> expected =
        Tagger(context, Model::from_bytes(context, bytes)).tag_corpus(text).tags();

    // A model that has not tagged yet, in case it fills anything in on its first use.
    const Model model = Model::from_bytes(context, bytes);
    std::atomic<int> right = 0;
    std::vector<std::thread> threads(8);
    for (std::thread& thread : threads) {
      thread = std::thread([&] {
        Tagger tagger(context, model);
        const bool same = tagger.tag_corpus(text).tags() == expected && tagger.tag(sample::words).size() == 4 &&
                          model.to_bytes() == bytes;
        right += same ? 1 : 0;
      });
    }
    for (std::thread& thread : threads) thread.join();
    CHECK(right == 8);
  }
  CHECK(tried >= 2);
}

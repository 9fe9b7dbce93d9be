// Wrong calls give errors, and leave the objects usable.
#include <doctest/doctest.h>

#include <cmath>
#include <type_traits>

#include "sample.hpp"

using namespace cotag;
using doctest::Contains;
using sample::refusal;

namespace {

template <class Argument>
Argument null_or(cotag_error** error) {
  if constexpr (std::is_same_v<Argument, cotag_error**>) return error;
  return Argument{};
}

template <class Returned, class... Arguments>
void call_with_nulls(const std::string& name, Returned (*function)(Arguments...)) {
  CAPTURE(name);
  function(Arguments{}...);
  if constexpr ((std::is_same_v<Arguments, cotag_error**> || ...)) {
    cotag_error* error = nullptr;
    CHECK(function(null_or<Arguments>(&error)...) == COTAG_ERROR_USAGE);
    CHECK(cotag_error_status(error) == COTAG_ERROR_USAGE);
    CHECK(doctest::String(cotag_error_message(error)) == Contains("is NULL"));
    cotag_error_destroy(error);
  }
}

}  // namespace

TEST_CASE("every function takes null arguments, and each that can fail says so") {
#define FUNCTION(name) call_with_nulls(#name, name);
#include "functions.inc"
#undef FUNCTION
}

TEST_CASE("a null handle among good arguments is named, and the output is null") {
  const Context context;
  const Model model = Model::bootstrap(context, sample::self_training());
  Tagger tagger(context, model);
  CHECK(refusal([&] { Tagger(context, Model(nullptr)); }) == "2: the argument 'model' is NULL.");
  CHECK(refusal([&] { tagger.tag_corpus(Corpus(nullptr)); }) == "2: the argument 'corpus' is NULL.");
  cotag_model* loaded = model.get();
  CHECK(cotag_model_load_file(nullptr, "my.cotag", &loaded, nullptr) == COTAG_ERROR_USAGE);
  CHECK(loaded == nullptr);
  CHECK(cotag_model_load_buffer(context.get(), nullptr, 8, &loaded, nullptr) == COTAG_ERROR_USAGE);
  const char* words[] = {"the", nullptr};
  const char* tags[2];
  CHECK(cotag_tagger_tag_words(tagger.get(), words, 2, tags, nullptr) == COTAG_ERROR_USAGE);
  CHECK(cotag_tagger_tag_words(tagger.get(), words, 1, nullptr, nullptr) == COTAG_ERROR_USAGE);
}

TEST_CASE("what could not be a word is refused, and adds nothing") {
  const Context context;
  Tagger tagger(context, Model::bootstrap(context, sample::self_training()));
  Corpus corpus;
  // Not UTF-8: a stray byte, a cut character, an overlong form, a surrogate.
  for (const std::string bad : {"\xFF", "caf\xC3", "\xC0\xAF", "\xED\xA0\x80", "", "a\tb", "a\nb"}) {
    CHECK(refusal([&] { corpus.add({"the", bad}); }) == Contains("1: word 2 "));
    CHECK(refusal([&] { tagger.tag({"the", bad}); }) == Contains("1: word 2 "));
    const std::string packed = std::string("the\0", 4) + bad + '\0';
    const uint32_t lengths[] = {1, 1};
    CHECK(cotag_corpus_add_packed(corpus.get(), packed.data(), packed.size(), lengths, 2, nullptr) ==
          COTAG_ERROR_INPUT);
  }
  CHECK(refusal([&] { corpus.add({"the"}, {"\xFF"}); }) == Contains("tag 1 is not UTF-8"));
  CHECK(refusal([&] { corpus.add({std::string("a\0b", 3)}); }) == Contains("NUL"));
  CHECK(refusal([&] { corpus.add({"the"}, {"DET", "NOUN"}); }) == Contains("differ in number"));
  CHECK(refusal([&] { corpus.add({"the"}, {"DET"}, std::nan("")); }) == Contains("weight"));
  CHECK(refusal([&] { corpus.add({}); }) == Contains("0 words"));
  const uint32_t too_long = 3;
  CHECK(cotag_corpus_add_packed(corpus.get(), "a\0b", 4, &too_long, 1, nullptr) == COTAG_ERROR_USAGE);
  CHECK(refusal([&] {
          Corpus::from_bytes(context, "caf\xC3 au lait\n", {{"encoding", "utf-8"}});
        }) == Contains("the buffer:1"));
  corpus.add({"ferry"});
  CHECK(corpus.token_count() == 1);
  CHECK(corpus.word(0) == "ferry");
  CHECK(tagger.tag(sample::words) == sample::tags);
}

TEST_CASE("values that do not fit their sentence are refused, and set nothing") {
  Corpus corpus = sample::seed();
  CHECK(refusal([&] { corpus.set_values(11, "lemma", sample::words); }) == Contains("no sentence 11"));
  CHECK(refusal([&] { corpus.set_values(0, "lemma", {"the"}); }) == Contains("has 4 words"));
  CHECK(refusal([&] { corpus.set_values(0, "", sample::words); }) == Contains("is empty"));
  CHECK(refusal([&] { corpus.set_tags(0, {"X", "\xFF", "X", "X"}); }) == Contains("value 2 is not UTF-8"));
  CHECK(cotag_corpus_set_values(corpus.get(), 0, "lemma", nullptr, 4, nullptr) == COTAG_ERROR_USAGE);
  CHECK(corpus.layers().empty());
  CHECK(corpus.tag(0) == "DET");
}

TEST_CASE("a loop that refuses an addition goes on as it would have") {
  const Context context;
  Loop loop(context, sample::self_training());
  loop.step();
  CHECK(refusal([&] { loop.add_labels(Corpus(nullptr)); }) == Contains("is NULL"));
  CHECK(refusal([&] { loop.add_text(Corpus(nullptr)); }) == Contains("is NULL"));
  CHECK(refusal([&] { loop.add_text(Corpus()); }) == Contains("no sentence"));
  CHECK(refusal([&] { loop.add_labels(sample::pool(2)); }) == Contains("1: "));
  CHECK(refusal([&] { loop.suggest({}); }) == Contains("budget"));
  CHECK(cotag_loop_suggest(loop.get(), Options{{"budget", "4"}}.get(), nullptr, nullptr) == COTAG_ERROR_USAGE);
  CHECK(cotag_loop_last_round(loop.get(), nullptr, nullptr) == COTAG_ERROR_USAGE);
  CHECK(cotag_round_selected(loop.last_round().get(), nullptr, nullptr) == COTAG_ERROR_USAGE);
  context.cancel();
  CHECK(refusal([&] { loop.add_labels(sample::seed()); }) == "3: interrupted");
  context.reset();
  while (loop.step()) {
  }
  CHECK(loop.model().to_bytes() == Model::bootstrap(context, sample::self_training()).to_bytes());
}

TEST_CASE("a wrong option is refused, with the nearest right one") {
  const Context context;
  CHECK(refusal([] { Context(Options{{"thread", "1"}}); }) == Contains("threads"));
  CHECK(refusal([&] { context.run("evl"); }) == Contains("'eval'"));
  CHECK(refusal([&] { Model::bootstrap(context, sample::self_training().add("\xFF", "1")); }) ==
        Contains("2: "));
  CHECK(refusal([&] { Model::bootstrap(context, sample::self_training().add("run-dir", sample::seed())); }) ==
        Contains("takes no corpus"));
}

TEST_CASE("calls in the wrong order are refused") {
  const Context context;
  CHECK(refusal([&] { Loop(context, {}); }) == Contains("2: "));
  CHECK(refusal([&] {
          Model::train(context, Options{{"tagger", "hmm"}}.add("seed", Corpus()));
        }) == Contains("has no sentence"));
  CHECK(refusal([&] { Model::from_bytes(context, ""); }) == Contains("is empty"));

  Loop loop(context, sample::self_training());
  const Loop moved = std::move(loop);
  CHECK(refusal([&] { loop.step(); }) == "2: the argument 'loop' is NULL.");  // NOLINT(bugprone-use-after-move)

  context.cancel();
  CHECK(refusal([&] { Loop(context, sample::self_training()); }) == "3: interrupted");
}

TEST_CASE("what is not there reads as nothing") {
  const Context context;
  const Model model = Model::bootstrap(context, sample::self_training());
  const Tagging tagging = Tagger(context, model).tag_corpus(sample::pool(1));
  CHECK(tagging.confidences().empty());
  CHECK(tagging.nbest_tags(0).empty());
  CHECK(tagging.nbest_score(5, 0) == -INFINITY);
  CHECK(model.tag_name(model.tag_count()).empty());
  CHECK(std::isnan(model.summary().number("/nothing")));
  CHECK(std::isnan(model.summary().number("no pointer")));
  CHECK(model.summary().string("/rounds").empty());
  CHECK(sample::pool(1).word(4).empty());
  CHECK(sample::pool(1).length(1) == 0);
  CHECK(sample::pool(1).value(0, 0).empty());
  CHECK(sample::pool(1).asked(4) == COTAG_ASKED_NO);
  CHECK(model.layer_kind(1).empty());
  const Annotated annotated = Tagger(context, model).annotate("the ferry left.");
  CHECK(annotated.spans().empty());
  CHECK(cotag_annotation_span_type(annotated.get(), 0) == nullptr);
  CHECK(std::isnan(cotag_annotation_span_confidence(annotated.get(), 0)));
  CHECK(cotag_annotation_value_ids(annotated.get(), 1) == nullptr);
  CHECK(cotag_annotation_confidences(annotated.get(), 0) == nullptr);
}

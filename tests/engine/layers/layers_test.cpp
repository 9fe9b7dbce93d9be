#include <doctest/doctest.h>

#include "engine/core/base/strings.hpp"
#include "engine/core/document/sentence.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/layers/annotator.hpp"
#include "engine/core/layers/tags/agreement.hpp"
#include "engine/learning/layers/plan.hpp"
#include "tests/support/taggers.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

// "?" is unknown.
Annotation column_of(const std::string& name, const std::string& values) {
  Annotation column(name);
  size_t word = 0;
  for (const std::string& value : split(values, ' ')) column.set(word++, value == "?" ? "" : value);
  return column;
}

std::string spelled(const Annotation& column, size_t words) {
  std::vector<std::string> values;
  for (size_t word = 0; word < words; ++word) values.emplace_back(column[word].empty() ? "?" : column[word]);
  return join(values, " ");
}

Document document_with(const std::vector<std::string>& lines, std::vector<Annotation> columns = {}) {
  Document document = document_of(corpus_of(lines));
  document.columns = std::move(columns);
  return document;
}

// The values as they come back from their tags, on the words of `to`.
std::string through_codec(std::string_view name, const LayerInput& from, const Annotation& values,
                          const std::string& to) {
  const Kind& kind = *find_kind(name);
  const Annotation tags = kind.encode(from, values);
  const Tagset tagset(tags.distinct());
  const Corpus units = corpus_of({to});
  Tagging tagging{&tagset};
  for (size_t word = 0; word < units.token_count(); ++word) tagging.tags.push_back(tagset.find(tags[word]));
  Annotation decoded;
  kind.decode({document_of(units)}, units.view(), tagging, decoded);
  return spelled(decoded, units.token_count());
}

std::string plan_of(const std::string& choice, Document document) {
  Corpus seed;
  append_document(std::make_shared<const Document>(std::move(document)), seed);
  std::vector<std::string> layers;
  for (const LayerSpec& layer : plan_layers(Runtime(1), LayerChoice::parse(choice), {&seed, 1}))
    layers.push_back((layer.written ? "" : "-") + layer.title() + ":" + layer.kind + "(" +
                     join(layer.reads, ",") + ")");
  return join(layers, " ");
}

}  // namespace

TEST_CASE("a sentence comes back from a document with its tokens, spacing and labels") {
  Sentence sentence{false,
                    {{.form = "de", .token = "du", .parts = 2, .labels = {{"upos", "ADP"}}},
                     {.form = "le", .labels = {{"upos", "DET"}, {"lemma", "le"}}, .asked = Asked::at_random},
                     {.form = "port", .touches = true},
                     {.form = "."}}};
  Document document{.tags = Annotation("upos")};
  sentence.append_to(document);
  sentence.append_to(document);
  CHECK(text_of(document, 1) == "du port.");
  CHECK(spelled(document.tags, 8) == "ADP DET ? ? ADP DET ? ?");
  CHECK(Sentence::labelled(document, 1).words == sentence.words);
}

TEST_CASE("each kind gives its values back from their tags") {
  const Document document = document_with({"Gemacht dogs ran"});
  const Annotation classes = column_of("upos", "V N V");
  const LayerInput input{document, {&classes}};
  CHECK(through_codec(kinds::tags, input, column_of("x", "b a b"), "a b c") == "b a b");
  CHECK(through_codec(kinds::spans, input, column_of("x", "B-X I-X O"), "a b c") == "B-X I-X O");
  CHECK(through_codec(kinds::bundles, input, column_of("x", "A=1|B=2 _ A=1"), "a b c") == "A=1|B=2 _ A=1");
  CHECK(through_codec(kinds::rewrites, input, column_of("x", "machen dog run"), "Gesagt cats ran") ==
        "sagen cat run");
  CHECK(input.unit(1) == "dogs\tclass=N");
}

TEST_CASE("labels mean what their kind and their file say") {
  const auto meant = [](const LayerSpec& layer, const std::string& values) {
    return spelled(
        labels_of(document_with({"a/N b/V", "c/N d", "e/N f/V"}, {column_of(layer.name, values)}), layer), 6);
  };
  const LayerSpec optional{.name = "x", .optional = true};
  CHECK(meant({"x"}, "p _ ? q") == "p ? ? q ? ?");
  CHECK(meant(optional, "p ? q ?") == "p _ q _ ? ?");
  CHECK(meant(optional, "p _ q ?") == "p _ q ? ? ?");
  CHECK(meant({"x", "spans"}, "I-X E-X S-X O I-Y ?") == "B-X I-X B-X O B-Y ?");
  CHECK(meant({.name = "x", .kind = "spans", .optional = true}, "? B-X") == "O B-X ? ? ? ?");
  CHECK(meant({"feats", "bundles"}, "A=1 _ _ _ _ _") == "A=1 _ _ ? _ _");
  CHECK(meant({"feats", "bundles"}, "_ _ _ _ _ _") == "? ? ? ? ? ?");
  CHECK(meant({"lemma", "rewrites"}, "a _") == "a ? ? ? ? ?");
  CHECK(contains(error_of([&] { meant({"x", "trees"}, "p"); }), "Upgrade cotag"));
}

TEST_CASE("a plan has what the chosen layers read, and each reads only those before it") {
  const Document all = document_with({"dogs ran"}, {column_of("lemma", "dog run"), column_of("mood", "_ real"),
                                                    column_of("feats", "N=2 _"), column_of("upos", "N V")});
  CHECK(plan_of("all", all) == "upos:tags() feats:bundles(upos) lemma:rewrites(upos,feats) mood:tags(upos)");
  CHECK(plan_of("lemma", all) == "-upos:tags() -feats:bundles(upos) lemma:rewrites(upos,feats)");
  CHECK(plan_of("mood", all) == "mood:tags()");
  CHECK(plan_of("lemma", document_with({"dogs ran"}, {column_of("lemma", "dog run")})) == "lemma:rewrites()");
  CHECK(plan_of("all", document_with({"dogs/N ran/V"}, {column_of("names", "O B-X")})) ==
        "tags:tags() names:spans()");
  CHECK(plan_of("xpos", document_with({"dogs/N ran/V"})) == "xpos:tags()");
}

TEST_CASE("layers that go together freely are not held to their pairs") {
  const Annotation classes = column_of("upos", "N N V V N N V V A A A A");
  CHECK(agreeing_pairs(classes, column_of("x", "a b a b a b a b a b a b")).empty());
  CHECK(agreeing_pairs(classes, column_of("x", "n n v v n n v v a a a a")) == "A\na\nN\nn\nV\nv\n");
}

TEST_CASE("layers that disagree settle on the likeliest pair, around what is held") {
  // The first is unsure of "walk", and the second is sure.
  const Workshop classes({"walk/N", "walk/N", "walk/N", "walk/V", "walk/V"});
  const Workshop fine({"walk/vb", "walk/vb", "walk/vb", "walk/vb", "dog/nn"});
  Model model{.layers = {{{"upos"}, {{"", classes.train("crf")}}},
                         {{"xpos", "tags", {"upos"}}, {{"", fine.train("crf")}}}}};
  const auto pair = [&](const Model& by, const std::string& line) {
    Document document = document_with({line});
    Annotator(Runtime(1), by, {.keep_tags = true}).annotate_words(document);
    return spelled(document.guesses[0], 1) + " " + spelled(document.guesses[1], 1);
  };
  CHECK(pair(model, "walk") == "N vb");
  model.layers[1].data = "N\nnn\nV\nvb\n";
  CHECK(pair(model, "walk") == "V vb");
  CHECK(pair(model, "walk/N") == "N nn");
  const Model loaded = Model::load(Runtime(1), bundled_plugins(), model.save(Runtime(1)), "m");
  CHECK(pair(loaded, "walk") == "V vb");
  CHECK(loaded.layers[1].reads == std::vector<std::string>{"upos"});
}

// What a sentence carries from a reader, through a corpus, to a writer.
#include "engine/core/document/tokens.hpp"
#include "tests/engine/formats/reading.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

const std::string harbour =
    "# sent_id = h\n# text = du, port\n1-2\tdu\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n"
    "1\tde\tde\tADP\t_\t_\t4\tcase\t_\t_\n2\tle\tle\tDET\t_\tA=1\t4\tdet\t_\t_\n"
    "3\t,\t_\tPUNCT\t_\t_\t4\tpunct\t_\t_\n4\tport\tport\tNOUN\t_\t_\t0\troot\t_\tNE=B-LOC\n\n";

Document first_passage(const std::string& bytes) {
  Document document;
  REQUIRE(open_reader_on_bytes(Runtime(1), "in", bytes, {})->next(document));
  return document;
}

Corpus with_sources(const std::string& bytes) {
  return read_all(*open_reader_on_bytes(Runtime(1), "in", bytes, {}), "in", Expect::anything, true);
}

std::string with_layers(const WriteOptions& options) {
  const auto layer = [](const char* name, const char* first, const char* second) {
    Annotation made(name);
    made.ids = {made.names.intern(first), made.names.intern(second)};
    return made;
  };
  Document document = first_passage("dogs bark");
  document.guesses = {layer("xpos", "N", "V"), layer("feats", "A=1|B=2", "_"), layer("lemma", "dog", ""),
                      layer("names", "B-X", "O")};
  std::string out;
  make_writer(options)->write(document, out);
  return out;
}

}  // namespace

TEST_CASE("CoNLL-U gives its ranges, columns and spacing") {
  const Document document = first_passage(harbour);
  CHECK(document.tags.name == "upos");
  CHECK(document.at(token_of(document, 1).written) == "du");
  CHECK((*document.labels("feats"))[0] == "_");
  CHECK((*document.labels("xpos"))[0].empty());
  CHECK((*document.labels("names"))[3] == "B-LOC");
  CHECK(text_of(document, 0) == "du, port");
  CHECK((touches_next(document, 0) && touches_next(document, 1) && !touches_next(document, 2)));
}

TEST_CASE("only some sources show where the spaces are") {
  CHECK(has_spacing(first_passage(harbour), 0));
  CHECK(has_spacing(first_passage("Yes, sir."), 0));
  CHECK_FALSE(has_spacing(first_passage("Yes , sir ."), 0));
  CHECK_FALSE(has_spacing(first_passage("Yes/INTJ sir/NOUN"), 0));
  CHECK_FALSE(has_spacing(first_passage("1\tYes\t_\tINTJ\t_\t_\t_\t_\t_\t_\n"), 0));
}

TEST_CASE("a corpus gives its sources back, across passages") {
  const std::string many = repeated(harbour, 20'000);
  CHECK((format_corpus(with_sources(many), {"conllu"}) == many));

  Corpus mixed = with_sources("One,  two. Three!\n");
  CHECK(document_of(mixed).source == Document::Source::raw_text);
  CHECK(document_of(mixed).source_text() == "One,  two. Three!\n");
  mixed.append(with_sources(harbour));
  mixed.append(corpus_of({"a/X b/Y"}));
  const Document chosen = document_of(mixed.subset(std::vector<uint32_t>{3, 2, 0}));
  CHECK(text_of(chosen, 0) + '|' + text_of(chosen, 1) + '|' + text_of(chosen, 2) == "a b|du, port|One,  two.");
  CHECK((*chosen.labels("lemma"))[5] == "port");
  CHECK(chosen.ranges.at(0).first == 2);
}

TEST_CASE("a format with one column takes the first layer of a model without tags") {
  Document document = first_passage("dogs");
  document.guesses.emplace_back("lemma").set(0, "dog");
  std::string out;
  make_writer({"slash"})->write(document, out);
  CHECK(out == "dogs/dog\n");
}

TEST_CASE("each layer goes to its column, and in a sheet beside it") {
  CHECK_HAS(with_layers({"conllu"}),
            "1\tdogs\tdog\t_\tN\tA=1|B=2\t_\t_\t_\tNER=B-X\n2\tbark\t_\t_\tV\t_\t_\t_\t_\tNER=O\n");
  CHECK_HAS(with_layers({.format = "conllu", .scheme = "bioes"}), "NER=S-X");
  CHECK_HAS(with_layers({"tsv"}), "\ttag\tfeats\tlemma\tnames\t");
  CHECK_HAS(with_layers({"tsv"}), "\n1\t2\tbark\tV\t_\t\tO\t\n");
  CHECK_HAS(with_layers({"jsonl"}),
            R"("lemma": ["dog", null], "names": ["B-X", "O"], "spans": [{"start": 0, "end": 4,)");
  CHECK_HAS(with_layers({.format = "csv", .sheet = true}), ",guess,feats,feats_guess,lemma,lemma_guess,");
  CHECK_HAS(with_layers({.format = "csv", .sheet = true}), "\n1,2,bark,,yes,V,,_,,,,O,\n");
  CHECK_HAS(
      with_layers({.format = "conllu", .sheet = true}),
      "1\tdogs\t_\t_\t_\t_\t_\t_\t_\tToLabel=Yes|Guess=N|FeatsGuess=A=1\\pB=2|LemmaGuess=dog|NamesGuess=B-X\n");
}

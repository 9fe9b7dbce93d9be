
#include <cmath>

#include "engine/core/base/strings.hpp"
#include "engine/core/layers/kind.hpp"
#include "tests/engine/formats/reading.hpp"
#include "tests/support/properties.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

const Tagset tagset({"NOUN", "VERB"});

std::string tagged(const std::string& input, const Tagging& prediction, const WriteOptions& options,
                   const std::vector<Asked>& asked = {}) {
  Document document;
  REQUIRE(open_reader_on_bytes(Runtime(1), "in", input, {})->next(document));
  Annotation& guesses = document.guesses.emplace_back();
  guesses.kind = kinds::tags;
  guesses.confidences = prediction.confidences;
  decode_as_is({document}, Corpus().view(), prediction, guesses);
  document.asked = asked;
  std::string out;
  const auto writer = make_writer(options);
  writer->write(document, out);
  writer->finish(out);
  return out;
}

Tagging with_extras() {
  Tagging prediction{&tagset, {0, 1}, {0.75F, 0.5F}};
  prediction.nbest.n = 3;
  prediction.nbest.tags = {0, 1, 1, 1, no_tag, no_tag};
  prediction.nbest.scores = {std::log(0.5), std::log(0.25), sdk::NBest::absent};
  return prediction;
}

#ifdef HAS_RAPIDCHECK
Corpus random_corpus() {
  const std::vector<std::string> pieces{"a",    "The",  "é", "e\u0301",    "我",   "#",      "_", "\"",
                                        "\"\"", ",",    ";", "/",          "|",    "'",      "=", "-",
                                        "007",  "1",    "[", "]",          "(",    "\\",     " ", "word",
                                        "<s>",  "TRUE", "{", "-DOCSTART-", "sep=", "newdoc", "."};
  const std::vector<std::string> tags{"", "NOUN", "n", ",", "''", "-LRB-", "PRP$", "#", "A|B", "N/A", "\""};
  Corpus corpus;
  for (int sentences = *rc::gen::inRange(1, 5); sentences > 0; --sentences) {
    if (*rc::gen::inRange(0, 3) == 0) corpus.begin_document();
    for (int words = *rc::gen::inRange(1, 6); words > 0; --words) {
      std::string word = *rc::gen::elementOf(pieces);
      while (*rc::gen::inRange(0, 3) == 1) word += *rc::gen::elementOf(pieces);
      corpus.add_word(trim(word).empty() ? "x" : trim(word), *rc::gen::elementOf(tags));
    }
    corpus.end_sentence();
  }
  return corpus;
}
#endif

}  // namespace

#ifdef HAS_RAPIDCHECK
TEST_CASE("what is written reads back the same, or is refused") {
  for (const std::string format :
       {"tsv", "conll", "conllu", "csv", "json", "jsonl", "slash", "underscore", "text"}) {
    size_t written = 0;
    CHECK(rc::check(format, [&] {
      Corpus corpus = random_corpus();
      std::string bytes;
      if (const std::string error = error_of([&] { bytes = format_corpus(corpus, {format}); });
          error != "no error") {
        RC_ASSERT(contains(error, "cannot hold") && !format.starts_with("json") && format != "csv" &&
                  format != "conllu");
        return;
      }
      ++written;
      RC_LOG() << bytes;
      if (format == "text") corpus.clear_tags();
      std::string wanted = read(format_corpus(corpus, {"jsonl"}));
      for (size_t at = 0; format == "tsv" && (at = wanted.find("¶ ")) != std::string::npos;)
        wanted.erase(at, 3);
      RC_ASSERT(read(bytes, {.format = format, .tokenization = Tokenization::tokenized}) == wanted);
    }));
    CHECK(written > 10);
  }
}
#endif

TEST_CASE("every format is recognized again, with its documents") {
  const Corpus corpus =
      corpus_of({"The/DET ferry/NOUN ,/PUNCT left", "We/PRON waited/VERB", "", "#/SYM 1/NUM"});
  const std::string wanted = "The/DET ferry/NOUN ,/PUNCT left | We/PRON waited/VERB | ¶ #/SYM 1/NUM";
  for (const char* format : {"conll", "conllu", "csv", "json", "jsonl", "slash", "underscore"})
    CHECK(read(format_corpus(corpus, {format})) == wanted);
  CHECK(format_corpus(corpus, {"text"}) == "The ferry , left\nWe waited\n\n# 1\n");
  CHECK(format_corpus(corpus, {"tsv"}) ==
        "The\tDET\nferry\tNOUN\n,\tPUNCT\nleft\t_\n\nWe\tPRON\nwaited\tVERB\n\n#\tSYM\n1\tNUM\n\n");
  CHECK(format_corpus({}, {"json"}) == "[]\n");
}

TEST_CASE("tagging CoNLL-U changes the tag column and nothing else") {
  const auto file = [](const std::string& first, const std::string& second, const std::string& misc) {
    return "\n# newdoc id = a\n# text = dogsbark \n1-2\tdogsbark\t_\t_\t_\t_\t_\t_\t_\t_\n1\tdogs\tdog\t" +
           first + "\tNumber=Plur\t2\tnsubj\t_\t" + misc +
           "\n1.1\tdo\t_\tAUX\t_\t_\t_\t_\t2:aux\t_\n2\tbark\tbark\t" + second +
           "\t_\t0\troot\t_\t_\n\n\n# the end\n";
  };
  const std::string input = file("X\tNNS", "_\tVBP", "A=1");
  const Tagging prediction{&tagset, {0, 1}};
  CHECK(convert(input, {"conllu"}) == input);
  CHECK(tagged(input, prediction, {"conllu"}) == file("NOUN\tNNS", "VERB\tVBP", "A=1"));
  CHECK(tagged(input, prediction, {.format = "conllu", .column = "xpos"}) == file("X\tNOUN", "_\tVERB", "A=1"));
  CHECK(tagged(input, {&tagset, {0, no_tag}}, {.format = "conllu", .column = "T"}) ==
        file("X\tNNS", "_\tVBP", "A=1|T=NOUN"));
  const std::string many = repeated(input, 30'000);
  CHECK((convert(many, {"conllu"}) == many));
}

TEST_CASE("confidences and the n best") {
  CHECK(tagged("dogs bark", {&tagset, {0, 1}, {0.75F, 0.5F}}, {"tsv"}) ==
        "dogs\tNOUN\t0.7500\nbark\tVERB\t0.5000\n\n");
  CHECK_HAS(tagged("dogs bark", with_extras(), {"csv"}), "\n1,1,dogs,NOUN,0.7500,NOUN,0.5,VERB,0.25,,,\n");
  CHECK_HAS(tagged("dogs bark", with_extras(), {"conllu"}),
            "# nbest_probabilities = 0.5 "
            "0.25\n1\tdogs\t_\tNOUN\t_\t_\t_\t_\t_\tConfidence=0.7500|Tag1=NOUN|Tag2=VERB\n");
  CHECK_HAS(
      tagged("dogs bark", with_extras(), {"jsonl"}),
      R"("confidences": [0.7500, 0.5000], "nbest": [{"probability": 0.5, "tags": ["NOUN", "VERB"]}, {"probability": 0.25, "tags": ["VERB", "VERB"]}]})");
  for (const char* format : {"tsv", "csv", "conllu", "json"})
    CHECK(read(tagged("dogs bark", with_extras(), {format})) == "dogs/NOUN bark/VERB");
  for (const char* format : {"slash", "text", "conll"})
    CHECK_HAS(error_of([&] { tagged("dogs bark", with_extras(), {format}); }), "no room for --confidence");
}

TEST_CASE("tagging CoNLL-U again drops what was said of the old tags") {
  const std::string first = tagged("dogs bark", with_extras(), {"conllu"});
  const Tagging plain{&tagset, {1, 0}};
  CHECK(tagged(first, plain, {"conllu"}) == tagged("dogs bark", plain, {"conllu"}));
  CHECK(tagged(first, with_extras(), {"conllu"}) == first);
  CHECK(convert(first, {"conllu"}) == first);
}

TEST_CASE("JSON counts characters, not bytes") {
  CHECK(
      convert("Café?  Zoë  ran.\n", {"jsonl"}) ==
      R"({"start": 0, "text": "Café?", "tokens": ["Café", "?"], "tags": [null, null], "offsets": [[0, 4], [4, 5]]})"
      "\n"
      R"({"start": 7, "text": "Zoë  ran.", "tokens": ["Zoë", "ran", "."], "tags": [null, null, null], "offsets": [[0, 3], [5, 8], [8, 9]]})"
      "\n");
  CHECK_HAS(convert("é/O New/B-LOC York/I-LOC", {"json"}),
            R"("spans": [{"start": 2, "end": 10, "label": "LOC", "text": "New York"}])");
}

#ifdef HAS_RAPIDCHECK
TEST_CASE("spans are written in any scheme") {
  const auto as = [](const char* scheme) {
    return convert("A/B-X B/I-X C/I-X D/B-X e/O", {.format = "slash", .scheme = scheme});
  };
  CHECK(as("iob1") == "A/I-X B/I-X C/I-X D/B-X e/O\n");
  CHECK(as("BIOES") == "A/B-X B/I-X C/E-X D/S-X e/O\n");
  CHECK(as("bilou") == "A/B-X B/I-X C/L-X D/U-X e/O\n");
  CHECK(as("bmes") == "A/B-X B/M-X C/E-X D/S-X e/O\n");
  CHECK_HAS(error_of([&] { as("iob3"); }), "Choose from: iob1, iob2");
  CHECK_HAS(error_of([] { convert("a/DET b/NOUN", {.format = "tsv", .scheme = "bioes"}); }),
            "'DET' is not one");
  CHECK(rc::check([] {
    std::string iob2;
    std::string open;
    for (int words = *rc::gen::inRange(1, 12); words > 0; --words) {
      const bool inside = !open.empty() && *rc::gen::arbitrary<bool>();
      if (!inside) open = *rc::gen::element<std::string>("", "PER", "work-of-art");
      iob2 += "w\t" + (open.empty() ? "O" : (inside ? "I-" : "B-") + open) + "\n";
    }
    iob2 += "\n";
    const std::string scheme = *rc::gen::element<std::string>("iob1", "iob2", "bioes", "bilou", "bmes");
    const std::string written = convert(iob2, {.format = "tsv", .scheme = scheme});
    RC_ASSERT(convert(written, {"tsv"}) == iob2);
    RC_ASSERT(remarks_on(written).empty());
  }));
}
#endif

TEST_CASE("a sheet keeps guesses apart from tags, and words as text") {
  const std::string words = "=SUM(A1) - +1 007 1/2 TRUE '90 's @a";
  Tagging guesses{&tagset, std::vector<Tag>(9, 0)};
  for (const char* format : {"csv", "tsv", "conllu"})
    CHECK(read(tagged(words + "\n", guesses, {.format = format, .sheet = true}, {Asked::chosen})) == words);
  std::string sheet = tagged(words, guesses, {.format = "csv", .sheet = true}, {Asked::chosen});
  CHECK(
      sheet.starts_with("\xEF\xBB\xBFsentence_id,word_no,word,tag,to_label,guess,document_id\n1,1,'=SUM(A1),,"
                        "yes,NOUN,\n1,2,'-,,,NOUN,\n"));
  for (const char* guarded : {",'+1,", ",'007,", ",'1/2,", ",'TRUE,", ",''90,", ",'@a,"})
    CHECK_HAS(sheet, guarded);
  sheet.replace(sheet.find(",,yes"), 2, ",SYM,");
  std::replace(sheet.begin(), sheet.end(), ',', ';');
  CHECK(read(sheet) == "=SUM(A1)/SYM" + words.substr(8));
  CHECK_HAS(tagged(words, guesses, {.format = "conllu", .sheet = true}, {Asked::chosen}),
            "1\t=SUM(A1)\t_\t_\t_\t_\t_\t_\t_\tToLabel=Yes|Guess=NOUN\n");
  CHECK_HAS(read("sentence_id,word_no,word,tag\n1,2,b,X\n1,1,a,X\n"),
            "in:2: word 2 of sentence 1 is out of order");
  CHECK_HAS(error_of([] { make_writer({.format = "json", .sheet = true}); }), "Use --to csv");
}

// Passages, limits, folders, parallel text and word lists.
#include <filesystem>

#include "engine/core/base/limits.hpp"
#include "tests/engine/formats/reading.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

std::string lexicon(std::string_view bytes, bool spans) {
  const Scratch scratch;
  const std::string path = scratch.write("list", bytes);
  std::string found;
  const std::string error =
      error_of([&] { found = read(format_corpus(read_lexicon(Runtime(1), path, {}, spans), {"jsonl"})); });
  return found.empty() ? error : found;
}

}  // namespace

TEST_CASE("a long input comes in passages that are cut between documents") {
  for (const std::string document :
       {"a b c .\nd e .\n\n", "-DOCSTART- O\n\na O\nb O\nc O\n. O\n\nd O\ne O\n. O\n\n"}) {
    const auto reader = open_reader_on_bytes(Runtime(1), "in", repeated(document, 20'000), {});
    size_t words = 0;
    size_t documents = 0;
    for (Document document; reader->next(document); ++documents) {
      REQUIRE(document.document_starts.size() * 2 == document.size());
      CHECK(document.document_starts[0] == 0);
      CHECK(document.word(0) == "a");
      CHECK(document.word(document.words.size() - 2) == "e");
      CHECK(document.words.size() <= 65'000);
      words += document.words.size();
    }
    CHECK(words == 140'000);
    CHECK(documents == 3);
  }
}

TEST_CASE("words of every length are found across the blocks of a line") {
  std::string line;
  for (size_t length = 1; length < 140; ++length) line += repeated(length % 3 == 0 ? "é" : "x", length) + " ";
  for (size_t shift = 0; shift < 66; ++shift) CHECK(read(std::string(shift, ' ') + line + ".") == line + ".");
}

TEST_CASE("raw and tokenized text are told apart, and the choice is said") {
  CHECK(read("Mr. Li left early .") == "Mr. Li left early .");
  CHECK_HAS(remarks_on("Mr. Li left early ."), "read as tokenized text");
  CHECK(read("Mr. Li left, early. Why?") == "Mr. Li left , early . | Why ?");
  CHECK(read("say \"hi\" (twice)") == "say \" hi \" ( twice )");
  CHECK_HAS(remarks_on("He left."), "read as raw text");
  CHECK(read("He left.", {.tokenization = Tokenization::tokenized}) == "He left.");
  CHECK(read("a/b .", {.tokenization = Tokenization::raw}) == "a / b .");
  CHECK(read("Où vas-tu ? Je pars, vite.") == "Où vas-tu ? | Je pars , vite .");
  CHECK(read("我们 明天 去 。") == "我们 明天 去 。");
  CHECK(read("我们明天去。他们学习。") == "我们 明天 去 。 | 他们 学习 。");
  CHECK_HAS(remarks_on("我们明天去。"), "split by ICU's dictionary");
  CHECK(read("The ferry, which had waited for an hour\nat the pier, left. Then we all went to\nthe inn.\n") ==
        "The ferry , which had waited for an hour at the pier , left . | Then we all went to the inn .");
}

TEST_CASE("input past a limit is refused, and large input below them is read") {
  CHECK_HAS(read("a\n" + std::string(limits::line_bytes + 1, 'x')), "in:2: this line is longer than 64 MB");
  CHECK_HAS(read("a .\n" + std::string(limits::word_bytes + 1, 'x') + " ."), "in:2: a word or tag is longer");
  CHECK_HAS(read(repeated("a ", limits::sentence_words + 1)),
            "in:1: this sentence has more than 1,000,000 words");
  CHECK_HAS(read(repeated("(S ", 100'000)), "in:1: this tree is more than 1000 deep");
  CHECK_HAS(read(repeated("[", 100'000)), "in:1: this JSON is nested more than 1000 deep");
  const std::string long_sentence = repeated("a\tX\n", 100'000) + "\n";
  for (const char* format : {"conllu", "json", "slash", "csv"})
    CHECK((convert(convert(long_sentence, {format}), {"tsv"}) == long_sentence));
}

TEST_CASE("each file of a folder is a document") {
  const Scratch scratch;
  std::filesystem::create_directories(scratch.path("b"));
  scratch.write("b/two.txt", "c/X d/NOUN\n");
  scratch.write("a.tsv", "a\tX\n\nb\tX");
  scratch.write("empty", "");
  scratch.write(".DS_Store", std::string(9, '\0'));
  scratch.write("README.md", "About");
  for (const char* backup : {"a.tsv.bak", "a.tsv.orig", "#a.tsv#"}) scratch.write(backup, "old\tX\n");
  const auto reader = open_reader(Runtime(1), scratch.path(), {});
  CHECK(outline(*reader) == "a/X | b/X | ¶ c/X d/NOUN");
  CHECK_HAS(reader->description(), "a folder of 3 files");
  scratch.write("c.tsv", "a\tX\nb\n");
  CHECK_HAS(error_of([&] { read_corpus(Runtime(1), scratch.path(), {}); }), "c.tsv:2: ");
}

TEST_CASE("a corpus must have what is expected of it") {
  const Scratch scratch;
  const auto error = [&](std::string_view bytes) {
    return error_of([&] { read_corpus(Runtime(1), scratch.write("f", bytes), {.expect = Expect::labelled}); });
  };
  CHECK_HAS(error("\n \n"), "f is empty");
  CHECK_HAS(error("The ferry left .\nWe waited for it .\n"), "f:1: no word has a tag");
  CHECK_HAS(error("1\ta\t_\t_\tDT\t_\t_\t_\t_\t_\n"), "--column xpos");
  CHECK_HAS(error_of([&] { read_corpus(Runtime(1), scratch.path("none"), {}); }), "cannot read");
  CHECK(read_corpus(Runtime(1), scratch.write("f", "a\tDET\nb\tNOUN\n"), {.expect = Expect::text})
            .tagged_count() == 0);
}

TEST_CASE("parallel text is read line for line") {
  const Scratch scratch;
  const ParallelSide side = read_parallel_side(
      Runtime(1), scratch.write("f", "\nHe left. She stayed.\n\nYes, well.\n\n"), {.expect = Expect::text});
  CHECK(side.rows == std::vector<uint32_t>{1, 3});
  CHECK(side.row_count == 5);
  CHECK(format_corpus(side.corpus, {"text"}) == "He left . She stayed .\nYes , well .\n");
  CHECK(read_parallel_side(Runtime(1), scratch.write("g", "a\tX\nb\tX\n\nc\tX\n"), {}).row_count == 2);
}

TEST_CASE("word lists and gazetteers") {
  for (const char* list :
       {"run\tNOUN VERB\nthe\tDET\n", "# a list\nrun NOUN VERB\n\nthe DET\n", "run\tNOUN\tVERB\nthe\tDET\t\n",
        "run,NOUN,VERB\r\nthe,DET\r\n", "word;gloss;tags\nrun;go;NOUN, VERB\nthe;;DET\n",
        "run\tNOUN|VERB\t12\nthe\tDET\t40\n", "\"run\",\"NOUN,VERB\"\nthe,DET"}) {
    CHECK(lexicon(list, false) == "run/NOUN | run/VERB | the/DET");
  }
  for (const char* list : {"New York\tLOC\nAda\tPER\n", "LOC New York\nPER Ada\n", "New York LOC\nAda PER\n",
                           "LOC\tNew York\nPER\tAda\n", "name,type\nNew York,LOC\nAda,PER\n"}) {
    CHECK(lexicon(list, true) == "New/B-LOC York/I-LOC | Ada/B-PER");
  }
  for (const char* list : {"ran\trun\tVERB\ndogs\tdog\tNOUN\n", "ran\tVERB\trun\ndogs\tNOUN\tdog\n",
                           "lemma,form,tag\nrun,ran,VERB\ndog,dogs,NOUN\n"}) {
    CHECK(lexicon(list, false) == "ran/VERB | dogs/NOUN");
  }
  CHECK(lexicon("runs\trun\tv\tn\ndogs\tdog\tn\n", false) == "runs/v | runs/n | dogs/n");
  CHECK_HAS(lexicon("run\tNOUN\nthe\tDET\nwalk\n", false), "list:3: this entry needs both");
}

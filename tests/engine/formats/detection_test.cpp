// The forms that people have, read with no format named.
#include <cotag/sdk/random.hpp>

#include "tests/engine/formats/reading.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

void reads_as(std::string_view wanted, std::initializer_list<const char*> inputs) {
  for (const std::string input : inputs) {
    for (const Expect expect : {Expect::labelled, Expect::anything, Expect::text}) {
      CAPTURE(input);
      CAPTURE(expect);
      CHECK(read(input, {.expect = expect}) == std::string(wanted));
    }
  }
}

}  // namespace

// NOLINTBEGIN(bugprone-suspicious-missing-comma): a long input takes two lines.
TEST_CASE("columns without a header") {
  reads_as(
      ferry,
      {
          "The\tDET\nferry\tNOUN\nleft\tVERB\n\nWe\tPRON\nwaited\tVERB\n",
          "The\tDET\rferry\tNOUN\rleft\tVERB\r\rWe\tPRON\rwaited\tVERB\r",
          "The\tDET\r\r\nferry\tNOUN\r\r\nleft\tVERB\r\r\n\r\r\nWe\tPRON\r\r\nwaited\tVERB\r\r\n\x1A",
          "The\t\tDET\nferry\tNOUN\nleft\t\tVERB\n\nWe\t\t\tPRON\nwaited\tVERB\n",
          "The\tDET\t\nferry \t NOUN\nleft VERB\n\t\t\nWe\tPRON\u00A0\nwaited\tVERB\tchecked\n",
          "\tThe\tDET\n\tferry\tNOUN\n\tleft\tVERB\n\t\t\n\tWe\tPRON\n\twaited\tVERB\n",
          "The DET\nferry NOUN\nleft VERB\n\nWe PRON\nwaited VERB",
          "DET\tThe\nNOUN\tferry\nVERB\tleft\n\nPRON\tWe\nVERB\twaited\n",
          "The\tthe\tDET\nferry\tferry\tNOUN\nleft\tleave\tVERB\n\nWe\twe\tPRON\nwaited\twait\tVERB\n",
          "The\tDET\t0.9\nferry\tNOUN\t0.8\nleft\tVERB\t1\n\nWe\tPRON\t0.5\nwaited\tVERB\t0.7\n",
          "<s>\nThe\tDET\tthe\nferry\tNOUN\tferry\nleft\tVERB\tleave\n</"
          "s>\n<s>\nWe\tPRON\twe\nwaited\tVERB\twait\n</s>\n",
          "1 The DET\n2 ferry NOUN\n3 left VERB\n1 We PRON\n2 waited VERB\n",
          "# sent_id = 1\n# a note\nThe DET\nferry NOUN\nleft VERB\n\n# sent_id = 2\nWe PRON\nwaited VERB\n",
          "s1\tThe\tDET\ns1\tferry\tNOUN\ns1\tleft\tVERB\ns2\tWe\tPRON\ns2\twaited\tVERB\n",
          "1,1,The,DET\n1,2,ferry,NOUN\n1,3,left,VERB\n2,1,We,PRON\n2,2,waited,VERB\n",
          "The;DET\nferry;NOUN\nleft;VERB\n;\nWe;PRON\nwaited;VERB\n",
          "\"The\",\"DET\"\n\"ferry\",\"NOUN\"\n\"left\",\"VERB\"\n\"\",\"\"\n\"We\",\"PRON\"\n\"waited\","
          "\"VERB\"\n",
          "\"The\"\t\"DET\"\n\"ferry\"\t\"NOUN\"\n\"left\"\t\"VERB\"\n\n\"We\"\t\"PRON\"\n\"waited\"\t\"VERB\""
          "\n",
          "The|DET\nferry|NOUN\nleft|VERB\n\nWe|PRON\nwaited|VERB\n",
      });
}

TEST_CASE("tables with a header") {
  reads_as(ferry,
           {
               "word tag\nThe DET\nferry NOUN\nleft VERB\n\nWe PRON\nwaited VERB\n",
               "sep=;\nTag;Word\nDET;The\nNOUN;ferry\nVERB;left\n;\nPRON;We\nVERB;waited\n",
               ",sentence_id,words,labels\n0,0,The,DET\n1,0,ferry,NOUN\n2,0,left,VERB\n3,1,We,PRON\n4,1,"
               "waited,VERB\n",
               "Batch 2, by "
               "Ada\n\nToken,POS,Notes\nThe,DET,\nferry,NOUN,\"two\nlines\"\nleft,VERB,\n,,\nWe,PRON,"
               "\nwaited,VERB,\n",
               "Word,Tag\nThe,DET\nferry,NOUN\nleft,VERB\n\xEF\xBB\xBFWord,Tag\nWe,PRON\nwaited,VERB\n",
               "Field notes, day 2\t\n\t\nThe\tDET\nferry\tNOUN\nleft\tVERB\n\t\nWe\tPRON\nwaited\tVERB\n",
               "Sentence;Word;Tag\n1;The;DET\n;;\n1;ferry;NOUN\n1;left;VERB\n2;We;PRON\n2;waited;VERB\n",
               "Vocable\tSorte\nThe\tDET\nferry\tNOUN\nleft\tVERB\n\nWe\tPRON\nwaited\tVERB\n",
               "ID\tFORM\tLEMMA\tUPOS\n1\tThe\t_\tDET\n2\tferry\t_\tNOUN\n3\tleft\t_\tVERB\n1\tWe\t_"
               "\tPRON\n2\twaited\t_\tVERB\n",
               "\"s\" \"word\" \"tag\"\n\"1\" 1 \"The\" \"DET\"\n\"2\" 1 \"ferry\" \"NOUN\"\n\"3\" 1 "
               "\"left\" \"VERB\"\n\"4\" 2 \"We\" \"PRON\"\n\"5\" 2 \"waited\" \"VERB\"\n",
           });
  CHECK(read("sentence,tags\nThe ferry left,DET NOUN VERB\nWe waited,PRON VERB\n") == ferry);
  CHECK(read("word,tag\n,,PUNCT\n\",PUNCT\n=\"007\",NUM\n\"\"\"\",PUNCT\n") ==
        ",/PUNCT \"/PUNCT 007/NUM \"/PUNCT");
}

TEST_CASE("pairs, trees and JSON") {
  reads_as(
      ferry,
      {
          "The/DET ferry/NOUN left/VERB\nWe/PRON waited/VERB",
          "The_DET\tferry_NOUN\tleft_VERB\nWe_PRON\twaited_VERB\n",
          "The|DET ferry|NOUN left|VERB\nWe|PRON waited|VERB\n",
          "The/DET\nferry/NOUN\nleft/VERB\n\nWe/PRON\nwaited/VERB\n",
          "[ The/DET ferry/NOUN ] left/VERB\n[ We/PRON ] waited/VERB\n",
          "(ROOT (S (NP (DET The) (NOUN ferry)) (VERB left)))(S (PRON We)\n(VERB waited))",
          "*x* notice *x*\n<S ID=1>\n((S (DET The) (NOUN ferry) (VERB left)))\n</S>\n( (S (PRON We) (-NONE- *) "
          "(VERB waited)) )\n",
          R"([{"words": ["The", "ferry", "left"], "upos": ["DET", "NOUN", "VERB"]},
        {"words": ["We", "waited"], "upos": ["PRON", "VERB"]}])",
          R"([[["The", "DET"], ["ferry", "NOUN"], ["left", "VERB"]], [["We", "PRON"], ["waited", "VERB"]]])",
          R"([[["The", "ferry", "left"], ["DET", "NOUN", "VERB"]], [["We", "waited"], ["PRON", "VERB"]]])",
          R"({"tokens": [["The", "ferry", "left"], ["We", "waited"]], "tags": [["DET", "NOUN", "VERB"], ["PRON", "VERB"]]})",
          R"({"sentences": [{"tokens": [{"text": "The", "tag": "DET"}, {"text": "ferry", "tag": "NOUN"}, {"text": "left", "tag": "VERB"}]},
        [{"form": "We", "pos": "PRON"}, {"form": "waited", "pos": "VERB"}]]})",
      });
  CHECK(read(R"({"text": "Zoë met New York's mayor.", "label": [[8, 16, "LOC"], [0, 3, "PER"]]})") ==
        "Zoë/B-PER met/O New/B-LOC York/I-LOC '/O s/O mayor/O ./O");
  CHECK(read(R"({"tokens": ["a", "b"], "tags": [null, "X"]})") == "a b/X");
}

// NOLINTEND(bugprone-suspicious-missing-comma)

TEST_CASE("text is not taken for labelled") {
  for (const std::string line : {"and/or 1/2", "Hello world", "I/O TCP/IP", "w/o n/a and/or km/h",
                                 "snake_case file_name", "vitamin X", "yes , no", "( ( a b ) )",
                                 "[ \" so \" , he said ]", "{ a }", "word tag", "text , label", "# of them"}) {
    CHECK(read(line + "\n", {.expect = Expect::text}) == line);
  }
  CHECK(read("and/or 1/2") == "and/or 1/2");
  CHECK(read("Good morning\nThank you\nGood night\nSee you\n") ==
        "Good morning | Thank you | Good night | See you");
  CHECK(read("Yes .\nNo .\nMaybe .\n\nThanks .\n", {.expect = Expect::text}) ==
        "Yes . | No . | Maybe . | ¶ Thanks .");
  CHECK(read("Hello\tworld\n", {.expect = Expect::text}) == "Hello world");
  CHECK(read("\tIt was late .\n\tWe left .\n") == "It was late . | We left .");
}

TEST_CASE("generated text is text, and unfamiliar tags are tags") {
  sdk::Random random(1);
  for (const size_t length : {2, 3, 6}) {
    for (const uint32_t vocabulary : {3, 30, 3000}) {
      std::string text;
      std::string columns;
      for (size_t line = 0; line < 300; ++line) {
        for (size_t at = 0; at < length; ++at) {
          const auto word = static_cast<uint32_t>(random.below(at == 0 ? 60 : vocabulary));
          text += "w" + std::to_string(word) + (at + 1 < length ? " " : line % 10 == 9 ? "\n\n" : "\n");
          columns += "w" + std::to_string(word) + " class" + std::to_string(word % 5) +
                     (at + 1 < length ? "\n" : "\n\n");
        }
      }
      for (const Expect expect : {Expect::text, Expect::anything}) {
        CHECK(open_reader_on_bytes(Runtime(1), "in", text, {.expect = expect})->format() == "text");
        CHECK(open_reader_on_bytes(Runtime(1), "in", columns, {.expect = expect})->format() == "conll");
      }
    }
  }
  reads_as("The/at jury/nn-tl said/vbd ./.", {"The/at jury/nn-tl said/vbd ./."});
  reads_as("我们/r 明天/t 去/v", {"我们 r\n明天 t\n去 v\n", "我们/r 明天/t 去/v"});
}

TEST_CASE("text in other layouts") {
  const ReadOptions text{.expect = Expect::text};
  CHECK(read("We\nleft\n.\n\nIt\nrained\n.\n", text) == "We left . | It rained .");
  CHECK(read("1\tWe left early.\n2\tIt rained.\n", text) == "We left early . | It rained .");
  CHECK(read("id,text,label\n1,\"We left, early.\",pos\n2,It rained.,neg\n", text) ==
        "We left , early . | It rained .");
  CHECK(read("{\"id\": 1, \"text\": \"We left. It rained.\"}\n{\"text\": \"Yes\"}\n", text) ==
        "We left . | It rained . | Yes");
  CHECK(read("1\tWe\n2\tleft\n3\t.\n1\tYes\n", text) == "We left . | Yes");
}

TEST_CASE("odd words") {
  CHECK(read("_\tSYM\n#\t_\n\n#tag\tX\n\"\"\"\"\tPUNCT\n") == "_/SYM # | #tag/X \"/PUNCT");
  CHECK(read("# SYM\n1 NUM\n\n#tag X\nwon VERB\n") == "#/SYM 1/NUM | #tag/X won/VERB");
  CHECK(read("1\tNUM\n2\tNUM\n3\tNUM\n") == "1/NUM 2/NUM 3/NUM");
  CHECK(read("1\t_\t_\tSYM\t_\t_\t_\t_\t_\t_\n2\t#\t_\t_\t_\t_\t_\t_\t_\t_\n") == "_/SYM #");
  CHECK(read("say\tVERB\n\"\"\"\"\tPUNCT\n\",\"\tPUNCT\n\t\nno\tINTJ\n") ==
        "say/VERB \"/PUNCT ,/PUNCT | no/INTJ");
  CHECK(read("[/PUNCT a/DET ]/PUNCT b/_") == "[/PUNCT a/DET ]/PUNCT b");
  CHECK(read("Ada_B_PER a_b_O ran_O") == "Ada/B-PER a_b/O ran/O");
}

TEST_CASE("a refusal gives the line") {
  const auto refuses = [](const std::string& input, const std::string& start) {
    const std::string message = read(input, {.expect = Expect::labelled});
    CHECK_MESSAGE(message.starts_with(start), message);
  };
  const std::string row = "\t_\tX\t_\t_\t_\t_\t_\t_\n";
  refuses("a\tDET\nb\n", "in:2: 'b' has no tag");
  refuses("a\nb\tDET\nc\tNOUN\n", "in:1: 'a' has no tag");
  refuses("a\tDET\nb\t\nc\tNOUN\n", "in:2: 'b' has no tag");
  refuses("a\tDET\nb\tb\tNOUN\nc\tNOUN\n", "in:2: this row has its tag one column later");
  refuses("Sentence;POS\n1;DET\n1;NOUN\n", "in:1: no column has the words");
  refuses("a DET\nb\nc NOUN\n", "in:2: 'b' has no tag");
  refuses("a DET\n10 000 NUM\nc NOUN\n", "in:2: this row has 3 columns");
  refuses("word,tag\na,DET\nb\nc,NOUN\n", "in:3: 'b' has no tag");
  refuses("word,tag\na,DET\n1,000,NUM\nc,NOUN\n", "in:3: this row has 3 columns");
  refuses("word,tag\na,DET\n\"b,NOUN\nc,NOUN\n", "in:3: a quote opens");
  refuses("a\tDET\n\tNOUN\nc\tNOUN\n", "in:2: this row has no word");
  refuses("a/DET b/NOUN\nc/DET d e/NOUN\n", "in:2: 'd' has no tag");
  refuses("1\ta" + row + "3\tb" + row, "in:2: word 2 was expected");
  refuses("1\ta" + row + "2\tb\t_\tX\n3\tc" + row, "in:2: this row has 4 columns");
  refuses("1-3\tab" + row + "1\ta" + row + "2\tb" + row, "in:1: this range lacks");
  refuses("(S (A a))\n(S (A a)\n", "in:2: the tree that starts here");
  refuses("(S (A a))\n(S (A a)))\n", "in:2: this ')' closes nothing");
  refuses("{\"tokens\": [\"a\"], \"tags\": [\"X\"]}\n{\"tokens\": [\"a\"], \"tags\": []}\n",
          "in:2: this sentence has 1 word and 0 tags");
  refuses("[{\"tokens\": [\"a\"],\n\"tags\": [X]}]\n", "in:2: this is not valid JSON");
  refuses("[{\"tokens\": [\"a\"], \"tags\": [\"X\"]},\n", "in:1: the JSON that starts here");
  refuses("Ada\tB-PER\nran\tO\nto\tO\nus\tO\nfar\t0\n", "in:5: the other tags mark spans");
}

TEST_CASE("--column settles which tags are meant") {
  const std::string open = "dogs\tn\tpl\nbark\tv\tsg\nand\tc\tzz\n";
  CHECK_HAS(read(open), "in:1: columns 2 and 3 could each be the tags. Choose one with --column");
  CHECK(read(open, {.column = "3"}) == "dogs/pl bark/sg and/zz");
  CHECK(read(open, {.expect = Expect::text}) == "dogs bark and");
  CHECK_HAS(read(open, {.column = "4"}), "there are 3 columns");
  const std::string named = "Word,POS,Tag\nAda,NNP,B-PER\nran,VBD,O\n";
  CHECK(read(named) == "Ada/B-PER ran/O");
  CHECK_HAS(remarks_on(named), "took the tags from column 'Tag', not 'POS'");
  CHECK(read(named, {.column = "pos"}) == "Ada/NNP ran/VBD");
  CHECK_HAS(read(named, {.column = "Tga"}), "Did you mean 'Tag'?");
  const std::string conllu = "1\tAda\t_\tPROPN\tNNP\t_\t_\t_\t_\tSpaceAfter=No|NE=B-PER\n";
  CHECK(read(conllu, {.column = "xpos"}) == "Ada/NNP");
  CHECK(read(conllu, {.column = "5"}) == "Ada/NNP");
  CHECK(read(conllu, {.column = "NE"}) == "Ada/B-PER");
  CHECK(read("# global.columns = ID FORM UPOS NER\n1\tAda\tPROPN\tB-PER\n", {.column = "ner"}) == "Ada/B-PER");
  CHECK(read(R"({"tokens": ["Ada"], "pos_tags": ["NNP"], "ner_tags": ["B-PER"]})", {.column = "pos"}) ==
        "Ada/NNP");
}

TEST_CASE("spans come out as IOB2") {
  for (const char* input : {"A/I-PER B/I-PER C/B-PER d/O", "A/B-PER B/E-PER C/S-PER d/O",
                            "A/B-PER B/L-PER C/U-PER d/O", "A/PER-B B/PER-I C/PER-B d/O"}) {
    CHECK(read(input) == "A/B-PER B/I-PER C/B-PER d/O");
    CHECK(remarks_on(input).empty());
  }
  CHECK(read("A/B-X B/M-X C/E-X d/O") == "A/B-X B/I-X C/I-X d/O");
  CHECK(read("A\t_\nB\tI-PER\nc\tO\n") == "A B/I-PER c/O");
  CHECK(read("a\tS-x\nb\tN\nc\tE-y\n") == "a/S-x b/N c/E-y");
  CHECK_HAS(remarks_on("A\tB-PER\nb\tO\nC\tI-LOC\n"), "in:3: broken span");
  CHECK_HAS(remarks_on("A\tS-PER\nB\tB-LOC\nc\tO\n"), "in:2: broken span");
}

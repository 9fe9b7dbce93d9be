// Files that are easy to misread: each is read rightly, or is spoken of.
#include "tests/engine/formats/reading.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

const std::string sheet = "sentence_id,word_no,word,tag\n";

// The five words of `ferry` with their tags, each after its own leading cells.
std::string rows_after(const std::vector<std::string>& cells) {
  return cells[0] + "\tThe\tDET\n" + cells[1] + "\tferry\tNOUN\n" + cells[2] + "\tleft\tVERB\n\n" + cells[3] +
         "\tWe\tPRON\n" + cells[4] + "\twaited\tVERB\n";
}

}  // namespace

TEST_CASE("ids, offsets and sources before the words") {
  for (const std::string& input : {rows_after({"1-1", "1-2", "1-3", "2-1", "2-2"}),
                                   rows_after({"s1_w1", "s1_w2", "s1_w3", "s2_w1", "s2_w2"}),
                                   rows_after({"0\t3", "4\t9", "10\t14", "15\t17", "18\t24"}),
                                   rows_after({"web", "web", "web", "web", "web"}),
                                   "#Text=The ferry left\n" + rows_after({"1-1\t0-3", "1-2\t4-9", "1-3\t10-14",
                                                                          "2-1\t15-17", "2-2\t18-24"})}) {
    for (const Expect expect : {Expect::labelled, Expect::anything, Expect::text})
      CHECK(read(input, {.expect = expect}) == ferry);
  }
  CHECK(read("w1\tThe\nw2\tferry\nw3\tleft\n", {.expect = Expect::text}) == "The ferry left");
  CHECK(read("ha\tx\nha\ty\nha\tz\n") == "ha/x ha/y ha/z");
  CHECK(read("w1\tn\t0.9\nw2\tv\t0.8\nw3\tn\t0.7\n", {.expect = Expect::labelled}) == "w1/n w2/v w3/n");
  CHECK(read("12\tNUM\tCD\n7\tNUM\tCD\n1990\tNUM\tCD\n") == "12/NUM 7/NUM 1990/NUM");
}

TEST_CASE("--word-column settles which words are meant") {
  CHECK(read(rows_after({"a", "b", "c", "d", "e"}), {.word_column = "2"}) == ferry);
  CHECK(read("DET\tThe\tthe\nNOUN\tdogs\tdog\n", {.word_column = "2"}) == "The/DET dogs/NOUN");
  CHECK_HAS(read("a\tDET\n", {.word_column = "3"}), "--word-column 3 cannot be the words");
  const std::string named = "Form,Word,Tag\nsg,dog,NOUN\npl,dogs,NOUN\n";
  CHECK(read(named) == "dog/NOUN dogs/NOUN");
  CHECK_HAS(remarks_on(named), "took the words from column 'Word', not 'Form'");
  CHECK(read(named, {.word_column = "form"}) == "sg/NOUN pl/NOUN");
  CHECK_HAS(read(named, {.word_column = "Wrd"}), "Did you mean 'Word'?");
  CHECK(read("word,token,tag\n1,a,DET\n2,dog,NOUN\n3,ran,VERB\n") == "a/DET dog/NOUN ran/VERB");
  const std::string record = R"({"tokens": ["Dogs"], "lemmas": ["dog"], "tags": ["NOUN"]})";
  CHECK(read(record, {.word_column = "lemmas"}) == "dog/NOUN");
  CHECK_HAS(read(record, {.word_column = "stems"}), "has no key 'stems'");
}

TEST_CASE("an option that has no effect is spoken of") {
  const std::string conllu = "1\tAda\t_\tPROPN\tNNP\t_\t_\t_\t_\tNE=B-PER\n";
  for (const Expect expect : {Expect::anything, Expect::text}) {
    CHECK_HAS(remarks_on(conllu, {.expect = expect, .column = "xpso"}), "Did you mean 'xpos'?");
    CHECK(remarks_on(conllu, {.expect = expect, .column = "NE"}).empty());
  }
  CHECK_HAS(remarks_on(conllu, {.column = "Names"}), "which no word has");
  CHECK(remarks_on(conllu, {.expect = Expect::text, .column = "Names"}).empty());
  CHECK_HAS(remarks_on("a/DET b/NOUN", {.column = "7"}), "--column 7 has no effect");
  CHECK(remarks_on("a/DET b/NOUN", {.column = "xpos"}).empty());
  CHECK_HAS(remarks_on(conllu, {.word_column = "3"}), "--word-column 3 has no effect");
}

TEST_CASE("rows that were added, lost, repeated or sorted") {
  for (const char* number : {"2.5", "2.1", "2", ""}) {
    const std::string added = sheet + "1,1,I,PRON\n1,2,do,AUX\n1," + number + ",nt,PART\n1,3,know,VERB\n";
    CHECK(read(added) == "I/PRON do/AUX nt/PART know/VERB");
    CHECK(remarks_on(added).empty());
  }
  const auto numbered = [](const std::string& number) {
    return "id,word,tag\n1,a,X\n2,b,X\n" + number + ",c,X\n3,d,X\n4,e,X\n";
  };
  CHECK(read(numbered("2.5")) == "a/X b/X c/X d/X e/X");
  CHECK(read(numbered("2.1")) == "a/X b/X d/X e/X");
  CHECK_HAS(remarks_on(numbered("2.1")), "are empty nodes");
  CHECK_HAS(remarks_on(sheet + "1,1,a,X\n1,4,b,X\n"), "in:3: word 4 follows word 1. Is a row missing?");
  CHECK_HAS(remarks_on(sheet + "1,1,a,X\n1,2,b,X\n1,2,b,X\n"),
            "in:4: word 2 follows word 2. Is a row repeated?");
  const std::string ids = "sentence,word,tag\n";
  CHECK_HAS(remarks_on(ids + "1,a,X\n2,b,X\n1,c,X\n"), "in:4: sentence '1' has rows further up");
  CHECK(remarks_on(ids + repeated("1,a,X\n1,b,X\n1,c,X\n2,d,X\n2,e,X\n2,f,X\n", 2)).empty());
}

TEST_CASE("rows whose columns are shifted") {
  const std::string rows = repeated("He PRP B-NP O\nleft VBD B-VP O\nRome NNP B-NP B-LOC\n\n", 1500);
  std::string shifted = rows + "New York NNP B-NP B-LOC\n";
  CHECK_HAS(read(shifted), "in:6001: this row has 5 columns");
  std::replace(shifted.begin(), shifted.end(), ' ', '\t');
  CHECK_HAS(read(shifted), "in:6001: this row has its tag one column later");
  CHECK_HAS(remarks_on("the DET\nMalcolm X PROPN\nspoke VERB\n"), "in:2: this row has 3 columns");
  CHECK_HAS(remarks_on("word,upos,xpos\nHe,PRON,PRP\n1,000,NUM,CD\n.,PUNCT,.\n", {.column = "xpos"}),
            "in:3: this row has 4 columns");
  CHECK_HAS(remarks_on("tag,word\nDET,a\nNUM,1,000\nNOUN,men\n"), "is read as the word '1'");
  CHECK_HAS(read("dogs dog NOUN NNS\nbark VERB VBP\nran run VERB VBD\nat at ADP IN\n", {.column = "3"}),
            "in:2: this row has 3 columns");
  CHECK_HAS(read("id,text,source\n1,I saw it, and left.,web\n2,We stayed.,web\n3,They left.,web\n"),
            "in:2: this row has more columns");
  CHECK_HAS(remarks_on("id,text,source\n1,I saw it, and left.,\n2,We stayed.,web\n3,They left.,web\n"),
            "in:2: this row has 4 columns where 3 were expected");
}

TEST_CASE("a sentence and its tags in each row") {
  for (const char* input : {"The ferry left\tDET NOUN VERB\nWe waited\tPRON VERB\n",
                            "The ferry left,DET NOUN VERB\nWe waited,PRON VERB\n",
                            "1\tThe ferry left\tDET NOUN VERB\n2\tWe waited\tPRON VERB\n",
                            "tokens,tags\n\"['The', 'ferry', 'left']\",\"['DET', 'NOUN', 'VERB']\"\n['We' "
                            "'waited'],['PRON' 'VERB']\n"}) {
    CHECK(read(input) == ferry);
    CHECK(read(input, {.expect = Expect::labelled}) == ferry);
    CHECK(read(input, {.expect = Expect::text}) == "The ferry left | We waited");
  }
  CHECK(read(R"(tokens,tags
"[""'s"", 'caf\xe9', '\\', '10 000']","['PART', 'NOUN', None, 'NUM']")") == "'s/PART café/NOUN \\ 10 000/NUM");
  CHECK_HAS(read("The ferry left\tDET NOUN\nWe waited\tPRON VERB\n"), "in:1: this row has 3 words and 2 tags");
}

TEST_CASE("quotes and guards come off only where a writer put them") {
  const std::string doubled = "say\tVERB\n\"\"\"\"\tPUNCT\n";
  CHECK(read(doubled) == "say/VERB \"/PUNCT");
  CHECK(read(doubled, {.format = "tsv"}) == "say/VERB \"\"\"\"/PUNCT");
  CHECK(read(doubled + "\"\tPUNCT\n") == "say/VERB \"\"\"\"/PUNCT \"/PUNCT");
  for (const std::string header : {"", "sentence\n", "text\n"}) {
    CHECK(read(header + "We sat.\n\"We left, too.\"\n\"Say \"\"no\"\".\"\n", {}, "in.csv") ==
          "We sat . | We left , too . | Say \" no \" .");
  }
  CHECK(read("sent\tword_no\tword\ttag\n1\t1\t'90s\tNNS\n1\t2\t''\t''\n") == "'90s/NNS ''/''");
  CHECK(read("Sentence ID,Word No,Word,Tag\n1,1,'12,NUM\n") == "12/NUM");
  CHECK(read("ID,TEXT\n1,We sat.\n", {}, "in.csv") == "We sat .");
  CHECK(read(sheet + "1,1,'90s,X\n1,2,7,X\n1,3,-,X\n1,4,=,X\n") == "'90s/X 7/X -/X =/X");
}

TEST_CASE("a sheet that was opened as Windows-1252 gets its words back") {
  const std::string garbled = sheet + "1,1,cafÃ©,NOUN\n1,2,æˆ‘ä»¬,PRON\n1,3,'ï¼•,NUM\n";
  CHECK(read(garbled) == "café/NOUN 我们/PRON ５/NUM");
  CHECK_HAS(read("\xEF\xBB\xBF" + garbled), "cafÃ©/NOUN");
  CHECK_HAS(read(garbled, {.encoding = "utf-8"}), "cafÃ©/NOUN");
  CHECK_HAS(remarks_on(garbled), "in:2: 'cafÃ©' is read as 'café'");
  CHECK(read(sheet + "1,1,cafÃ©,NOUN\n1,2,café,NOUN\n") == "cafÃ©/NOUN café/NOUN");
}

TEST_CASE("guesses are not tags") {
  CHECK(read("word,guess\nThe,DET\nferry,NOUN\n") == "The ferry");
  CHECK(read("word predicted\nThe DET\nferry NOUN\n") == "The ferry");
  CHECK(read("word,guess\nThe,DET\nferry,NOUN\n", {.column = "guess"}) == "The/DET ferry/NOUN");
}

TEST_CASE("separators inside tags and words") {
  CHECK(read("The_DET dogs_NOUN_PL Plan_B_NOUN Malcolm_X_PROPN in_to_ADP") ==
        "The/DET dogs/NOUN_PL Plan_B/NOUN Malcolm_X/PROPN in_to/ADP");
  CHECK(read("Ada_S_PER left_O New_B_LOC York_E_LOC a_B_O") == "Ada/B-PER left/O New/B-LOC York/I-LOC a_B/O");
  const std::string said = remarks_on("I/PRON ate/VERB 1/2 pie/NOUN and/or cake/NOUN ./PUNCT");
  CHECK_HAS(said, "in:1: '1/2' is read as the word '1'");
  CHECK_HAS(said, "in:1: 'and/or' is read as the word 'and'");
  CHECK_HAS(remarks_on("The/the/DET dogs/dog/NOUN ran/run/VERB far/ADV"), "many words hold a '/'");
}

TEST_CASE("an ideographic space sets words apart") {
  CHECK(read("我/r\u3000是/v\u3000人/n\u3000。/w\n") == "我/r 是/v 人/n 。/w");
  CHECK(read("张\u3000三/nr \u3000/w 来/v 。/w\n") == "张\u3000三/nr \u3000/w 来/v 。/w");
  CHECK(read("我们\u3000明天去\u3000。\n") == "我们 明天去 。");
  for (size_t length = 60; length < 68; ++length)
    CHECK(read(repeated("a", length) + "\u3000b .") == repeated("a", length) + " b .");
  CHECK_HAS(error_of([] { convert("a\u3000b\tDET\nc\tNOUN\n", {"text"}); }), "it has a blank");
}

TEST_CASE("labels as the tools for labelling write them") {
  for (const char* input : {
           R"({"text": "Ada left", "labels": [[0, 3, "PER"]], "spans": []})",
           R"({"text": "Ada left", "entities": [], "spans": [[0, 3, "PER"]]})",
           R"([["Ada left", {"entities": [[0, 3, "PER"]]}]])",
           R"({"text": "Bob left", "spans": [[4, 8, "PER"]], "answer": "reject"}
              {"text": "Ada left", "spans": [[0, 3, "PER"]], "answer": "accept"})",
           R"([{"text": "Ada left", "label": [{"start": 0, "end": 3, "labels": ["PER"]}]}])",
           R"([{"data": {"text": "Ada left"}, "annotations": [{"was_cancelled": true, "result": []},
               {"result": [{"value": {"start": 0, "end": 3, "labels": ["PER"]}}, {"type": "relation"}]}]}])",
       }) {
    CHECK(read(input) == "Ada/B-PER left/O");
  }
  CHECK_HAS(remarks_on(R"({"text": "Ada left", "spans": [[0, 2, "PER"]]})"), "in:1: the span 'Ad' cuts a word");
  CHECK(read(R"({"text": "😀 Ada left", "spans": [[3, 6, "PER"]]})") == "😀/O Ada/B-PER left/O");
  CHECK(!contains(remarks_on(R"({"text": "在北京住", "spans": [[1, 3, "LOC"]]})"), "cuts"));
}

TEST_CASE("ISO-2022-JP is known by its escapes") {
  CHECK(read("\x1B$BF|K\\\x1B(B\tNOUN\n\x1B$B8l\x1B(B\tNOUN\n") == "日本/NOUN 語/NOUN");
}

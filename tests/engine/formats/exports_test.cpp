// What other tools export, each kind with its neighbours.
#include <fmt/format.h>

#include "tests/engine/formats/reading.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

constexpr std::string_view kettle = "The/DT kettle/NN sang/VBD ./. | We/PRP rose/VBD ./.";
constexpr std::string_view visit = "Ida/B-PER saw/O Cape/B-LOC Wrath/I-LOC";

void all_read_as(std::string_view wanted, const std::vector<std::string>& inputs, ReadOptions options = {}) {
  for (const std::string& input : inputs) {
    for (const Expect expect : {Expect::labelled, Expect::anything}) {
      CAPTURE(input);
      options.expect = expect;
      CHECK(read(input, options) == std::string(wanted));
    }
  }
}

// As "lemma: a b; feats: x y".
std::string further_columns(const std::string& bytes, const ReadOptions& options = {}) {
  Document document;
  REQUIRE(open_reader_on_bytes(Runtime(1), "in", bytes, options)->next(document));
  std::string all;
  for (const Annotation& column : document.columns) {
    all += (all.empty() ? "" : "; ") + column.name + ":";
    for (size_t word = 0; word < document.words.size(); ++word)
      all.append(" ").append(column[word].empty() ? "?" : column[word]);
  }
  return all;
}

std::string marked(const std::string& text, const std::string& spans) {
  return R"({"text": ")" + text + R"(", "spans": )" + spans + "}\n";
}

}  // namespace

TEST_CASE("tokens with more than a tag") {
  all_read_as(visit, {"Ida|NNP|B-PER saw|VBD|O Cape|NNP|B-LOC Wrath|NNP|I-LOC",
                      "Ida/B-PER/NNP saw/O/VBD Cape/B-LOC/NNP Wrath/I-LOC/NNP",
                      "Ida|Ida|NNP|B-PER saw|see|VBD|O Cape|Cape|NNP|B-LOC Wrath|Wrath|NNP|I-LOC"});
  all_read_as(kettle, {"The/the/DT kettle/kettle/NN sang/sing/VBD ././.\nWe/we/PRP rose/rise/VBD ././.\n",
                       "The_DT_the kettle_NN_kettle sang_VBD_sing ._._.\nWe_PRP_we rose_VBD_rise ._._.\n"});
  CHECK(read("We__ all__ rose__") == "We all rose");
  const std::string three = "Ida|NNP|B-PER saw|VBD|O us|PRP|O";
  CHECK(read(three, {.column = "2"}) == "Ida/NNP saw/VBD us/PRP");
  CHECK(further_columns(three) == "xpos: NNP VBD PRP");
}

TEST_CASE("compounds, chunks and wrapped sentences of pairs") {
  CHECK(read("a/DT tea/NN|pot/NN hot/JJ|NN C++/NN x|y/NN") == "a/DT tea/NN pot/NN hot/JJ|NN C++/NN x|y/NN");
  CHECK(read("배/NNG+가/JKS 오/VV+았/EP+다/EF ./SF") == "배/NNG 가/JKS 오/VV 았/EP 다/EF ./SF");
  CHECK_HAS(remarks_on("a/DT tea/NN|pot/NN", {.format = "slash"}), "seems to hold a tag");
  all_read_as(kettle, {"\n[ The/DT kettle/NN ]\nsang/VBD \n./. \n\n==========\n\n[ We/PRP ]\nrose/VBD ./.\n",
                       "[ The/DT kettle/NN ]\nsang/VBD ./.\n[ We/PRP ]\nrose/VBD ./.\n"});
  CHECK(read(repeated("We/PRP all/DT\nrose/VBD ./.\n\n", 3)) ==
        repeated("We/PRP all/DT rose/VBD ./. | ", 2) + "We/PRP all/DT rose/VBD ./.");
}

TEST_CASE("sentences of a table without blank rows") {
  all_read_as(kettle,
              {"The\tDT\nkettle\tNN\nsang\tVBD\n.\t.\nWe\tPRP\nrose\tVBD\n.\t.\n",
               "word,tag,misc\nThe,DT,_\nkettle,NN,_\nsang,VBD,NoSpaceAfter\n.,.,EndOfLine|EndOfSentence\nWe,"
               "PRP,_\nrose,VBD,_\n.,.,_\n",
               "The\tDT\t-\nkettle\tNN\t-\nsang\tVBD\t-\n.\t.\tEOS\nWe\tPRP\t-\nrose\tVBD\t-\n.\t.\tEOS\n"});
  CHECK(
      read(
          "Go\tVB\tgo\non\tRP\ton\n!\tSENT\t!\n”\t''\t”\nWe\tPP\twe\nrose\tVBD\trise\n.\tSENT\t.\nSo\tRB\tso\n",
          {.column = "2"}) == "Go/VB on/RP !/SENT ”/'' | We/PP rose/VBD ./SENT | So/RB");
  CHECK(read("वह\tPRON\nआया\tVERB\n।\tPUNCT\nहम\tPRON\nगए\tVERB\n।\tPUNCT\n") ==
        "वह/PRON आया/VERB ।/PUNCT | हम/PRON गए/VERB ।/PUNCT");
  // Blank rows, where there are any, are believed.
  CHECK(read("a\tX\nb\tX\n.\tX\nc\tX\nd\tX\n.\tX\n\n") == "a/X b/X ./X c/X d/X ./X");
}

TEST_CASE("markup around the lines is left out, and markup among the words is spoken of") {
  all_read_as(kettle, {"<corpus>\n<head>\n<s "
                       "n=\"1\">\nThe\tDT\n<hi>\nkettle\tNN\n</hi>\nsang\tVBD\n<g/>\n.\t.\n</s>\n</"
                       "head>\n<s>\nWe\tPRP\nrose\tVBD\n.\t.\n</s>\n</corpus>\n",
                       "<?xml version=\"1.0\"?>\n<utt who=\"A B\">\nThe DT\nkettle NN\nsang VBD\n. "
                       ".\n</utt>\n<utt>\nWe PRP\nrose VBD\n. .\n</utt>\n",
                       "<Story>\n<Sentence id=1>\nThe_DT kettle_NN sang_VBD ._.\n</Sentence>\n\n<Sentence "
                       "id=2>\nWe_PRP rose_VBD ._.\n</Sentence>\n",
                       "<s> The/DT kettle/NN sang/VBD ./. </s>\n<s n=\"2\">We/PRP rose/VBD ./.</s>\n"});
  CHECK(read("<s>/SYM a/DT b/NN\n") == "<s>/SYM a/DT b/NN");
  const std::string articles = "<doc id=\"1\">\nWe rose.\n</doc>\n<doc id=\"2\">\n<p>It sang.</p>\n</doc>\n";
  CHECK(read(articles) == "We rose . | ¶ It sang .");
  CHECK_HAS(remarks_on(articles), "left out the markup <doc>, <p>");
  CHECK_HAS(convert(articles, {"jsonl"}), R"("start": 45, "text": "It sang.")");
  CHECK_HAS(read(articles, {.format = "text", .tokenization = Tokenization::tokenized}), "<doc id=\"1\">");
  CHECK(read("<s>\nWe\nrose\n</s>\n<s>\nIt\nsang\n</s>\n") == "We rose | It sang");
  CHECK_HAS(remarks_on("We rose.\nWe saw <b>Ida</b> there.\n"), "in:2: '</b>' is markup");
  CHECK_HAS(remarks_on(R"({"text": "We rose.<br/>It sang."})"), "in:1: '<br/>' is markup");
  CHECK(!contains(remarks_on("<unk> is < 3 and > 2 .\n<not heard>\n"), "markup"));
  CHECK_HAS(read("<!DOCTYPE html>\n<html>\n<p>We rose.</p>\n</html>\n"), "in:1: this is HTML");
  CHECK_HAS(read("<?xml version=\"1.0\"?>\n<a><b x=\"1\"/></a>\n"),
            "no running text in this XML with the root <a>");
}

TEST_CASE("rows for spaces, comments with tabs, and types with spaces") {
  const std::string characters = "## one\t나 왔다\n나\tB-PS\n \tO\n왔\tO\n다\tO\n";
  all_read_as("나/B-PS 왔/O 다/O",
              {characters, "나 B-PS\n  O\n왔 O\n다 O\n", "word,tag\n나,B-PS\n\" \",O\n왔,O\n다,O\n"});
  CHECK_HAS(convert(characters, {"jsonl"}), R"("text": "나 왔다")");
  all_read_as(kettle, {"# a\tThe kettle sang .\n1\tThe\tDT\n2\tkettle\tNN\n3\tsang\tVBD\n4\t.\t.\n\n## b\tWe "
                       "rose .\n1\tWe\tPRP\n2\trose\tVBD\n3\t.\t.\n"});
  CHECK(read("We O\nread O\nEmma B-work of art\nnow O\n") == "We/O read/O Emma/B-work of art now/O");
}

TEST_CASE("a header with names that cotag does not know") {
  const std::string rows = "Ida\tB-PER\tO\nsaw\tO\tO\nCape\tB-LOC\tO\nWrath\tI-LOC\tB-ORG\n";
  all_read_as(visit, {"UNIT\tOUTER\tINNER\n" + rows, "ერთეული\tგარე\tშიდა\n" + rows}, {.column = "2"});
  CHECK(remarks_on("UNIT\tOUTER\tINNER\n" + rows, {.column = "2"}).empty());
  CHECK(read("UNIT\tOUTER\tINNER\n" + rows, {.format = "tsv", .column = "2"}) == visit);
  const std::string unknown = "पद\tवर्ग\n" + repeated("वह\tसर्वनाम\nघर\tसंज्ञा\nगया\tक्रिया\nपानी\tसंज्ञा\n\n", 20);
  CHECK(read(unknown).starts_with("वह/सर्वनाम"));
  CHECK_HAS(remarks_on(unknown), "in:1: this row is taken for a heading");
}

TEST_CASE("leaves with a lemma or a space") {
  const std::string lemmas =
      "(S (DT The the) (NN kettle kettle) (VBD sang sing) (. . .))\n(S (PRP We we) (VBD rose rise) (. . .))";
  all_read_as(kettle, {lemmas});
  CHECK(further_columns(lemmas) == "lemma: the kettle sing . we rise .");
  CHECK(read("(S (N học sinh) (V đọc) (N sách) (N giáo khoa) (E ở) (N thư viện))") ==
        "học sinh/N đọc/V sách/N giáo khoa/N ở/E thư viện/N");
  CHECK_HAS(read("(S (A a) (B b) (C c d))"), "'d' has no tag");
}

TEST_CASE("spans are known by their shape, under any key") {
  const auto record = [](const std::string& rest) { return R"({"text": "Ida saw Cape Wrath", )" + rest + "}"; };
  const auto with_tokens = [&](const std::string& rest) {
    return record(R"("tokens": ["Ida", "saw", "Cape", "Wrath"], )" + rest);
  };
  all_read_as(
      visit,
      {
          record(
              R"("annotations": [{"label": "PER", "start_offset": 0, "end_offset": 3}, {"label": "LOC", "start_offset": 8, "end_offset": 18}])"),
          record(
              R"("marks": [{"category": "PER", "startChar": 0, "endChar": 3}, {"category": "LOC", "offset": 8, "length": 10}])"),
          record(
              R"("entities": [{"name": "Ida", "span": [0, 3], "type": "PER"}, {"name": "Cape Wrath", "span": [8, 18], "type": "LOC"}])"),
          record(
              R"("annotation": [{"label": ["PER"], "points": [{"start": 0, "end": 2, "text": "Ida"}]}, {"label": ["LOC"], "points": [{"start": 8, "end": 17, "text": "Cape Wrath"}]}])"),
          record(R"("label": {"PER": {"Ida": [[0, 2]]}, "LOC": {"Cape Wrath": [[8, 17]]}})"),
          record(
              R"("spans": [{"start": 0, "end": 3, "token_start": 0, "token_end": 0, "label": "PER"}, {"start": 8, "end": 18, "token_start": 2, "token_end": 3, "label": "LOC"}])"),
          record(
              R"("ents": [[0, 3, "PER"], [8, 18, "LOC"]], "sents": [{"start": 0, "end": 18}], "tokens": [{"start": 0, "end": 3, "pos": "PROPN"}, {"start": 4, "end": 7, "pos": "VERB"}, {"start": 8, "end": 12, "pos": "PROPN"}, {"start": 13, "end": 18, "pos": "PROPN"}])"),
          record(R"("labels": "B-PER O B-LOC I-LOC")"),
          with_tokens(R"("entities": [[0, 3, "PER"], [8, 18, "LOC"]])"),
          with_tokens(R"("entities": [[0, 1, "PER", "Ida"], [2, 4, "LOC", "Cape Wrath"]])"),
          R"({"classes": ["PER", "LOC"], "annotations": [null, ["Ida saw Cape Wrath", {"entities": [[0, 3, "PER"], [8, 18, "LOC"]]}]]})",
          R"({"tokens": [{"text": "Ida"}, {"text": "saw"}, {"text": "\n"}, {"text": "Cape"}, {"text": "Wrath"}], "spans": [{"token_start": 0, "token_end": 0, "label": "PER"}, {"token_start": 2, "token_end": 4, "label": "LOC"}]})",
          R"([{"paragraphs": [{"sentences": [{"tokens": [{"orth": "Ida", "tag": "-", "ner": "U-PER"}, {"orth": "saw", "tag": "-", "ner": "O"}, {"orth": "Cape", "tag": "", "ner": "B-LOC"}, {"orth": "Wrath", "tag": "-", "ner": "L-LOC"}]}]}]}])",
          ("id,text,label\n1,Ida saw Cape "
           "Wrath,\"[{\"\"start\"\":0,\"\"end\"\":3,\"\"labels\"\":[\"\"PER\"\"]},{\"\"start\"\":8,\"\"end\"\":"
           "18,\"\"labels\"\":[\"\"LOC\"\"]}]\"\n"),
          "sentence\tentities\n Ida saw Cape Wrath\t[(1, 4, 'PER'), (9, 19, 'LOC')]\n",
      });
  CHECK(read(record(R"("marks": [[0, 3, "PER"]])") + "\n" + R"({"text": "No one", "marks": []})") ==
        "Ida/B-PER saw/O Cape/O Wrath/O | No/O one/O");
  CHECK(read(R"({"text": "在北京", "labels": ["O", "B-LOC", "I-LOC"]})") == "在/O 北/B-LOC 京/I-LOC");
}

TEST_CASE("annotations that are not understood are refused by their key") {
  for (const auto& [key, rest] : std::vector<std::pair<std::string, std::string>>{
           {"entities", R"([{"word": "Ida", "type": "PER"}])"},
           {"annotation", R"({"PER": ["Ida"]})"},
           {"found", R"([{"start": 0, "end": 3, "kind": "PER"}])"},
           {"label", R"([[0, 3, 7]])"},
           {"slots", R"(["B-PER", "O"])"},
           {"annotations", R"([{"result": [{"value": {"choices": ["good"]}}]}])"},
       }) {
    const std::string record = fmt::format(R"({{"text": "Ida left", "{}": {}}})", key, rest);
    CHECK_HAS(read(record), "in:1: '" + key + "' holds ");
    CHECK(read(record, {.expect = Expect::text}) == "Ida left");
  }
  CHECK(read(R"({"text": "Ida left", "slots": ["B-PER", "O"]})", {.column = "slots"}) == "Ida/B-PER left/O");
  CHECK(read(R"({"text": "Ida left", "meta": {"start": 3, "end": 9}, "topics": ["news"], "label": "good"})") ==
        "Ida left");
  CHECK_HAS(read("text,label\nIda left,\"[{\"\"a\"\": 0, \"\"b\"\": 3}]\"\n"),
            "in:2: cotag does not understand the spans in column 'label'");
}

TEST_CASE("offsets are counted as the file counts them") {
  const std::string ships = "🚢 🚢 🚢 🚢 Ida has met Tom and his dog";
  const std::string own = marked(ships, R"([[12, 15, "PER", "Ida"], [24, 27, "PER", "Tom"]])");
  CHECK_HAS(read(own), "Ida/B-PER has/O met/O Tom/B-PER");
  CHECK(remarks_on(own) == "in: the offsets count UTF-16 units.\n");
  // Without the spans' own text, both ways fit these words.
  const std::string doubtful = marked(ships, R"([[12, 15, "PER"], [24, 27, "PER"]])");
  CHECK_HAS(read(doubtful), "Ida/B-PER has/O met/O Tom/B-PER");
  CHECK_HAS(remarks_on(doubtful), "in:1: these offsets fit whole words whether they count UTF-16 units or");
  CHECK(!contains(remarks_on(own + doubtful), "fit whole words"));
  CHECK_HAS(read(marked("🚢 Idas left", R"([[2, 6, "PER"]])") + doubtful), "Ida/O has/B-PER");

  CHECK(read(marked("So\\nwe\\nsaw Ida", R"([[12, 15, "PER"]])")) == "So/O we/O saw/O Ida/B-PER");
  CHECK(read(marked("So\\r\\nwe\\r\\nsaw Ida", R"([[10, 13, "PER"]])")) == "So/O we/O saw/O Ida/B-PER");
  CHECK(read(marked("Мы в Осло", R"([[8, 16, "LOC", "Осло"]])")) == "Мы/O в/O Осло/B-LOC");

  const std::string shifted =
      marked("Tom saw the old Ida", R"([[0, 3, "PER", "Tom"], [12, 15, "PER", "Ida"]])");
  CHECK(read(shifted) == "Tom/B-PER saw/O the/O old/O Ida/B-PER");
  CHECK_HAS(remarks_on(shifted), "in:1: the offsets 12 to 15 do not hold the span's own text 'Ida'");
  CHECK_HAS(read(marked("Tom left", R"([[0, 3, "PER", "Ida"]])")), "in:1: the span 'Ida' is not in its text");
  CHECK_HAS(read(marked("Tom left", R"([[4, 30, "PER"]])")), "past the end of its text");
}

TEST_CASE("further columns go along with the words") {
  const std::string both = "lemma: dog bark; feats: Number=Plur _";
  CHECK(further_columns("Word,Lemma,Tag,Features\ndogs,dog,NOUN,Number=Plur\nbark,bark,VERB,_\n") == both);
  CHECK(further_columns("dogs\tdog\tNOUN\tNumber=Plur\nbark\tbark\tVERB\t_\n") == both);
  CHECK(
      further_columns(
          R"({"tokens": ["dogs", "bark"], "lemmas": ["dog", "bark"], "tags": ["N", "V"], "feats": ["Number=Plur", "_"]})") ==
      both);
  CHECK(
      further_columns(
          R"([[{"id": 1, "text": "dogs", "lemma": "dog", "upos": "NOUN", "feats": "Number=Plur"}, {"id": 2, "text": "bark", "lemma": "bark", "upos": "VERB", "feats": "_"}]])") ==
      both);
  CHECK(further_columns("word,pos,ner,gloss,guess\nIda,PROPN,B-PER,a name,X\nran,VERB,O,,X\n") ==
        "upos: PROPN VERB; gloss: a name ?");
  CHECK(further_columns("dogs\tNNS\t<unknown>\nbark\tVBP\tbark\nloud\tRB\tloud\n") == "lemma: ? bark loud");
  CHECK(read("dogs\tdog\tNOUN\nbark\tbark\tVERB\n", {.column = "lemma"}) == "dogs/dog bark/bark");
  CHECK_HAS(convert("word,tag,lemma\ndogs,NOUN,dog\n", {"conllu"}), "1\tdogs\tdog\tNOUN\t");
}

TEST_CASE("a sentence keeps its text and its id") {
  for (const char* input : {
           R"({"text": "We rose!", "tokens": ["We", "rose", "!"], "tags": ["PRON", "VERB", "PUNCT"]})",
           R"({"text": "We rose!", "spans": []})",
           "# text = We rose!\nWe\tPRON\nrose\tVERB\n!\tPUNCT\n",
           "<s>\nWe\tPRON\nrose\tVERB\n<g/>\n!\tPUNCT\n</s>\n",
           "word\ttag\tmisc\nWe\tPRON\t_\nrose\tVERB\tSpaceAfter=No\n!\tPUNCT\t_\n",
       }) {
    CHECK_HAS(convert(input, {"conllu"}), "# text = We rose!\n");
  }
  CHECK_HAS(convert("# sent_id = a7\nWe\tPRON\nrose\tVERB\n", {"conllu"}), "# sent_id = a7\n");
  const std::string treebank =
      "# sent_id = a7\n# text = du pain\n1-2\tdu\t_\t_\t_\t_\t_\t_\t_\t_\n1\tde\tde\tADP\t_\t_\t_\t_\t_\t_\n"
      "2\tle\tle\tDET\t_\tDefinite=Def\t_\t_\t_\t_\n3\tpain\tpain\tNOUN\t_\t_\t_\t_\t_\t_\n\n";
  CHECK(convert(convert(treebank, {"jsonl"}), {"conllu"}) == treebank);
}

TEST_CASE("a list of nothing but names takes the type that is given") {
  const Scratch scratch;
  const std::string names = scratch.write("names", "Cape Wrath\nOslo\nIsle of Skye\nPort Ellen\n");
  CHECK(read(format_corpus(read_lexicon(Runtime(1), names, {}, true, "LOC"), {"jsonl"}))
            .starts_with("Cape/B-LOC Wrath/I-LOC | Oslo/B-LOC"));
  CHECK(lists_names(Runtime(1), names, {}));
  CHECK(lists_names(Runtime(1), scratch.write("typed", "Cape Wrath\tLOC\nIda\tPER\n"), {}));
  CHECK(!lists_names(Runtime(1), scratch.write("words", "run\tNOUN VERB\nOslo\tPROPN\n"), {}));
}

TEST_CASE("the slips of published corpora") {
  // A file that was joined to another has its byte-order mark as a word.
  CHECK(read("Ida _ B-PER\nran _ O\n\n\xEF\xBB\xBF _ O\nWe _ O\nsat _ O\n") == "Ida/B-PER ran/O | We/O sat/O");
  const std::string wordless = "Ida\tB-PER\nran\tO\n\n\xEF\xBB\xBF\tO\nWe\tO\n";
  CHECK(read(wordless) == "Ida/B-PER ran/O | We/O");
  CHECK_HAS(remarks_on(wordless), "in:4: this row has no word");
  CHECK(read("a\tB-LOC\n \tB-LOC\nb\tI-LOC\nc\tO\n") == "a/B-LOC b/B-LOC c/O");
  CHECK(read("Ida\tB-PER\t\nMoe\t\tI-PER\nran\tO\nto\tO\nus\tO\tsure\nnow\tO\n") ==
        "Ida/B-PER Moe/I-PER ran/O to/O us/O now/O");
  CHECK(read("word\ttag\tmisc\na\tX\tEndOfSentence\nb\tX\tendofsentence\nc\tX\t_\n") == "a/X | b/X | c/X");
  CHECK(read(marked("Ida ran to us", R"([[0.0, 3.0, "PER"], {"start": "11", "end": "13", "label": "ORG"}])")) ==
        "Ida/B-PER ran/O to/O us/B-ORG");
  CHECK(read(R"(["Ida half-ran!", ["B-PER", "O", "O", "O", "O"]])") == "Ida/B-PER half/O -/O ran/O !/O");
  const std::string nested = marked("Oslo Zoo", R"([[0, 4, "LOC"], [0, 8, "ORG"], [0, 8, "ORG"]])");
  CHECK(read(nested) == "Oslo/B-ORG Zoo/I-ORG");
  CHECK_HAS(remarks_on(nested), "in:1: the span 'Oslo' overlaps another");
  CHECK_HAS(remarks_on("text,label\nIda left,\"[[0, 3, 'PER']]\"\nWe sat,[]\nIt rained\n"),
            "in:4: this row lacks");
}

// How a file is read does not depend on its script.

#include <array>
#include <cotag/sdk/random.hpp>
#include <cotag/sdk/spelling.hpp>

#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "tests/engine/formats/reading.hpp"
#include "tests/support/properties.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

// Words are made of the consonants b to k and the vowels a and u, and end in "." or ",".
struct Script {
  std::string_view name;
  uint32_t first_consonant;
  std::array<std::string_view, 2> vowels;
  std::string_view stop;
  std::string_view comma;
  bool spaced = true;
};

constexpr std::array<Script, 12> scripts{{
    {"Devanagari", U'क', {"ा", "ु"}, "।", ","},
    {"Malayalam", U'ക', {"ാ", "ു"}, ".", ","},
    {"Bengali", U'ক', {"া", "ু"}, "।", ","},
    {"Ethiopic", U'ሀ', {"አ", "ኡ"}, "።", "፣"},
    {"Georgian", U'ბ', {"ა", "უ"}, ".", ","},
    {"Arabic", U'ب', {"ا", "و"}, "۔", "،"},
    {"Hebrew", U'ב', {"א", "ע"}, ".", ","},
    {"Armenian", U'բ', {"ա", "ո"}, "։", ","},
    {"Cyrillic", U'б', {"а", "у"}, ".", ","},
    {"Adlam", U'𞤣', {"𞤢", "𞤵"}, ".", ","},
    {"Thai", U'ก', {"า", "ุ"}, ".", ",", false},
    {"Khmer", U'ក', {"ា", "ុ"}, "។", ",", false},
}};

// Changes what stands between ‹ and ›. Without a script, it only takes those marks off.
std::string transliterated(std::string_view text, const Script* script) {
  std::string out;
  for (size_t open = 0; (open = text.find("‹")) != npos;) {
    const size_t close = text.find("›", open);
    out += text.substr(0, open);
    for (const char letter : text.substr(open + 3, close - open - 3)) {
      if (script == nullptr || letter == ' ') {
        out += letter;
      } else if (letter >= 'b' && letter <= 'k') {
        sdk::append_utf8(out, script->first_consonant + static_cast<uint32_t>(letter - 'b'));
      } else {
        out += letter == '.'   ? script->stop
               : letter == ',' ? script->comma
                               : script->vowels.at(letter == 'a' ? 0 : 1);
      }
    }
    text.remove_prefix(close + 3);
  }
  return out.append(text);
}

struct Token {
  std::string word;
  std::string lemma;
  std::string tag;
};
using Text = std::vector<std::vector<Token>>;

// Some words are over twenty bytes long in most scripts. With `own_tags`, the tags are in the script too.
Text invented_text(uint64_t seed, bool own_tags) {
  constexpr std::array universal{"NOUN", "VERB", "ADJ", "PRON", "PUNCT"};
  constexpr std::array own{"‹kaka›", "‹kuka›", "‹kaku›", "‹kuku›", "‹kajuka›"};
  sdk::Random random(seed);
  std::vector<Token> vocabulary;
  for (size_t index = 0; index < 40; ++index) {
    std::string stem;
    for (auto syllables = 1 + random.below(5); syllables > 0; --syllables)
      stem += {static_cast<char>('b' + random.below(9)), random.below(2) == 0 ? 'a' : 'u'};
    vocabulary.push_back({"‹" + stem + "du›", "‹" + stem + "›", (own_tags ? own : universal).at(index % 4)});
  }
  Text text(20);
  for (auto& sentence : text) {
    for (auto words = 3 + random.below(7); words > 0; --words)
      sentence.push_back(vocabulary[random.below(vocabulary.size())]);
    sentence.push_back({"‹.›", "‹.›", (own_tags ? own : universal).back()});
  }
  return text;
}

// In `row`, W L T are the word, lemma and tag, N the word's number and S the sentence's.
struct Shape {
  std::string_view head;
  std::string_view row;
  std::string_view between;
  std::string_view after;
  std::string_view before = "";
};

constexpr std::array<Shape, 19> shapes{{
    {"", "W\tT", "\n", "\n\n"},
    {"", "W\tT", "\n", "\n"},
    {"", "W T", "\n", "\n\n"},
    {"", "W,T", "\n", "\n\n"},
    {"word,tag\n", "W,T", "\n", "\n\n"},
    {"‹bakada›;‹dukabu›\n", "W;T", "\n", "\n;\n"},
    {"", "W\tT\t0.9N", "\n", "\n\n"},
    {"", "W\tL\tT", "\n", "\n\n"},
    {"", "S\tN\tW\tT\tL", "\n", "\n"},
    {"<text>\n", "W\tT\tL", "\n", "\n</s>\n", "<s>\n"},
    {"", "N\tW\tL\tT\t_\t_\t_\t_\t_\t_", "\n", "\n\n"},
    {"", "W/T", " ", "\n"},
    {"", "W_T", " ", "\n"},
    {"", "W|L|T", " ", "\n"},
    {"", "(T W)", " ", ")\n", "(S "},
    {"", "[\"W\", \"T\"]", ", ", "]\n", "["},
    {"", "W", " ", "\n"},
    {"", "W", "\n", "\n\n"},
    {"id\ttext\n", "W", " ", "\n", "7\t"},
}};

std::string laid_out(const Text& text, const Shape& shape) {
  std::string out(shape.head);
  for (size_t sentence = 0; sentence < text.size(); ++sentence) {
    out += shape.before;
    for (size_t index = 0; index < text[sentence].size(); ++index) {
      const Token& token = text[sentence][index];
      out += index > 0 ? shape.between : "";
      for (const char part : shape.row) {
        out += part == 'W'   ? token.word
               : part == 'L' ? token.lemma
               : part == 'T' ? token.tag
               : part == 'N' ? std::to_string(index + 1)
               : part == 'S' ? std::to_string(sentence + 1)
                             : std::string(1, part);
      }
    }
    out += shape.after;
  }
  return out;
}

// As `outline` gives it.
std::string outline_of(const Text& text, bool tagged) {
  const std::string all = laid_out(text, {"", tagged ? "W/T" : "W", " ", " | "});
  return all.substr(0, all.size() - 3);
}

// The format, and the rules that were applied.
std::string layout_of(const std::string& bytes, Expect expect) {
  const auto reader = open_reader_on_bytes(Runtime(1), "in", bytes, {.expect = expect});
  std::string rules = reader->format();
  for (const Reason& reason : reader->reasons()) rules += " " + reason.rule;
  return rules;
}

}  // namespace

TEST_CASE("transliteration changes neither the layout nor the sentences") {
  for (size_t index = 0; index < shapes.size(); ++index) {
    const Shape& shape = shapes.at(index);
    for (const bool own_tags : {false, true}) {
      const Text text = invented_text(index + 1, own_tags);
      const std::string file = laid_out(text, shape);
      const bool tagged = has(shape.row, 'T');
      const Expect expect = tagged ? Expect::anything : Expect::text;
      CAPTURE(index);
      CAPTURE(own_tags);
      const std::string latin_layout = layout_of(transliterated(file, nullptr), expect);
      CHECK(read(transliterated(file, nullptr), {.expect = expect}) ==
            transliterated(outline_of(text, tagged), nullptr));
      for (const Script& script : scripts) {
        CAPTURE(script.name);
        const std::string bytes = transliterated(file, &script);
        CHECK(layout_of(bytes, expect) == latin_layout);
        CHECK(read(bytes, {.expect = expect}) == transliterated(outline_of(text, tagged), &script));
      }
    }
  }
}

TEST_CASE("raw text is raw, and wrapped text wrapped, in any script with spaces") {
  std::string raw;
  for (const auto& sentence : invented_text(1, false)) {
    for (const Token& token : sentence) raw += (token.word == "‹.›" || raw.empty() ? "" : " ") + token.word;
  }
  std::string wrapped;
  size_t line_start = 0;
  for (const std::string& word : split(raw, ' ')) {
    if (transliterated(wrapped.substr(line_start) + word, nullptr).size() > 60)
      line_start = (wrapped += '\n').size();
    wrapped += word + " ";
  }
  for (const Script& script : scripts) {
    CAPTURE(script.name);
    if (!script.spaced) continue;
    const std::string whole = read(transliterated(raw, &script));
    CHECK_HAS(remarks_on(transliterated(raw, &script)), "read as raw text");
    CHECK(layout_of(transliterated(wrapped, &script), Expect::text) == "text plain spacing wrapped");
    CHECK(read(transliterated(wrapped, &script)) == whole);
  }
}

#ifdef HAS_RAPIDCHECK
TEST_CASE("what each writer gives is recognized, and reads back the same, in every script") {
  size_t turn = 0;
  CHECK(rc::check([&] {
    const Script& script = scripts.at(turn++ % scripts.size());
    Text text = invented_text(*rc::gen::arbitrary<uint32_t>(), *rc::gen::arbitrary<bool>());
    text.resize(*rc::gen::inRange<size_t>(12, 16));
    const std::string source = transliterated(laid_out(text, shapes[0]), &script);
    for (const std::string format :
         {"tsv", "conll", "conllu", "csv", "json", "jsonl", "slash", "underscore", "text", "webanno"}) {
      RC_LOG() << script.name << " " << format << "\n";
      RC_ASSERT(read(convert(source, {format}, {.format = "tsv"})) ==
                transliterated(outline_of(text, format != "text"), &script));
    }
  }));
}
#endif

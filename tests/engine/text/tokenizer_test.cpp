#include "engine/core/text/splitting/tokenizer.hpp"

#include <doctest/doctest.h>

#include "engine/core/corpus/corpus.hpp"
#include "engine/core/text/characters.hpp"
#include "tests/support/corpora.hpp"
#include "tests/support/properties.hpp"

using namespace cotag;

namespace {

// Through the stored form, as a model has them.
Habits habits_of(std::initializer_list<std::string_view> seed) {
  Corpus corpus;
  for (const std::string_view line : seed) {
    for (const std::string_view word : split_at_blanks(line)) corpus.add_word(word);
    corpus.end_sentence();
  }
  return Habits::load(Habits::learn(corpus.view()).store());
}

std::string split(std::string_view text, const Habits& habits = {}) {
  std::string words;
  Tokenizer(habits).split(text, Tokenizer::Extent::paragraph, [&](std::string_view word, bool opens) {
    words.append(words.empty() ? "" : opens ? " | " : " ").append(word);
  });
  return words;
}

}  // namespace

TEST_CASE("without a seed") {
  CHECK(split("Dr. J. Lind didn't pay $3.50 (twice)... Why?! A well-known fact.") ==
        "Dr. J. Lind didn't pay $ 3.50 ( twice ) ... | Why ?! | A well-known fact .");
  CHECK(split("See http://a.org/x?y=1, or ada-l@b.org at 10:30.") ==
        "See http://a.org/x?y=1 , or ada-l@b.org at 10:30 .");
  CHECK(split("\"Go,\" she said.\u00A0Cafe\u0301s shut.") == "\" Go , \" she said . | Cafe\u0301s shut .");
}

TEST_CASE("a colon between letters is a word with every version of ICU") {
  CHECK(split("note:this a:b:c ab\uFF1Acd") == "note : this a : b : c ab \uFF1A cd");
}

TEST_CASE("the seed's habits are followed") {
  const Habits english = habits_of({"the man 's well - known e-mail", "the long - term plan , approx. five"});
  CHECK(split("She didn’t e-mail Ada's first-rate approx. Ten cannot.", english) ==
        "She did n’t e-mail Ada 's first - rate approx. Ten can not .");
  const Habits french = habits_of({"l' homme qu' il voit aujourd'hui", "un porte-clés"});
  CHECK(split("L'eau qu’elle boit aujourd'hui, peut-être", french) ==
        "L' eau qu’ elle boit aujourd'hui , peut-être");
  CHECK(split("the dog didn't", habits_of({"the cat isn't here and don't go"})) == "the dog didn't");
  CHECK(split("&#34;yes&#34; &#9;", habits_of({"&#34; no"})) == "&#34; yes &#34; & # 9 ;");
  CHECK(split("ya'ya", habits_of({"a ' b", "c ' d", "e ' f"})) == "ya ' ya");
}

TEST_CASE("one word of the seed teaches its shape") {
  const std::string text = "vasta 12. päivänä 1972:ssa sota- ja rauhanaikana, vuonna 1990. Sitten";
  CHECK(split(text, habits_of({"hän tuli eilen"})) ==
        "vasta 12 . päivänä 1972 : ssa sota - ja rauhanaikana , vuonna 1990 . | Sitten");
  CHECK(split(text, habits_of({"hän tuli 3. kerran EU-maahan 20:llä maa- ja meritiellä"})) ==
        "vasta 12. päivänä 1972:ssa sota- ja rauhanaikana , vuonna 1990 . | Sitten");
  CHECK(split("o 1972’de geldi", habits_of({"ben 1968'de doğdum"})) == "o 1972’de geldi");
  CHECK(split("dne 12. ledna", habits_of({"dne 3. května a 4 . a 5 . června"})) == "dne 12 . ledna");
}

TEST_CASE("a small seed's habits hold for kinds of word that it lacks") {
  CHECK(split("1972:ssa sota- ja rauhanaikana", habits_of({"hän tuli EU-maahan"})) ==
        "1972:ssa sota- ja rauhanaikana");
  const Habits eliding = habits_of({"l' eau d' ici qu' il boit", "l' ami d' Anne", "l' an aujourd'hui"});
  CHECK(split("C’est jusqu'à l'été, aujourd'hui", eliding) == "C’ est jusqu' à l' été , aujourd'hui");
  CHECK(split("o'zbek l'eau", habits_of({"l' eau d' ici qu' il boit", "so'z o'n"})) == "o'zbek l' eau");
}

TEST_CASE("stored habits are read with care") {
  CHECK(testing::contains(testing::error_of([] { Habits::load("habits 2\n"); }), "newer cotag"));
  CHECK(split("ab it's",
              Habits::load("habits 1\nfused\t \nfused\tab \nenclitic\t\nnew\tthing\nno tab\nunit\t")) ==
        "ab it's");
}

#ifdef HAS_RAPIDCHECK
TEST_CASE("the words are the text without its spaces") {
  const Habits habits = habits_of({"the man 's e-mail - is l' U.S. :) do nt 5 pm do n't"});
  CHECK(rc::check([&] {
    const auto piece =
        rc::gen::element<std::string>("a", "B", "é", "\u0301", "我们", "1", " ", "\n", ".", ",", "'", "’s",
                                      "n't", "-", "@", "://", "www.", "!", ":", ")", "😀", "dont", "pm", "。");
    std::string text;
    for (const std::string& each : *rc::gen::container<std::vector<std::string>>(piece)) text += each;
    std::string joined;
    Tokenizer(habits).split(text, Tokenizer::Extent::paragraph, [&](std::string_view word, bool /*opens*/) {
      RC_ASSERT(!word.empty());
      joined += word;
    });
    std::erase_if(text, is_blank);
    RC_ASSERT(joined == text);
  }));
}
#endif

#include <cotag/sdk/edit_script.hpp>

#include "tests/plugins/learning/checks.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

// A word with the script that replaces its end.
std::string rewritten(const std::string& word, const std::string& old_end = "",
                      const std::string& new_end = "") {
  return word + '/' + sdk::EditScript{sdk::EditScript::Case::lower, "", "", old_end, new_end}.name();
}

std::string result_of_last(const Workshop& shop, const Tagger& tagger, const std::string& sentence) {
  const Tag tag = tagger.tag(shop.runtime, shop.corpus({sentence}).view()).back();
  const std::string word = sentence.substr(sentence.rfind(' ') + 1);
  return sdk::EditScript::named(shop.tagset.name(tag))->apply(word.substr(0, word.find('\t'))).value_or("");
}

// "leaves" is a form of "leaf" after "the", and of "leave" after "she".
std::vector<std::string> lemmatized() {
  std::vector<std::string> lines;
  for (const char* word : {"cats", "dogs", "boats", "hills", "roads"}) lines.push_back(rewritten(word, "s"));
  for (const char* word : {"ferries", "ponies", "cities"}) lines.push_back(rewritten(word, "ies", "y"));
  for (const char* word : {"glass", "moss", "dress", "cat"}) lines.push_back(rewritten(word));
  for (int times = 0; times < 3; ++times) {
    lines.push_back("the " + rewritten("leaves", "ves", "f"));
    lines.push_back("she " + rewritten("leaves", "s"));
  }
  return lines;
}

}  // namespace

TEST_CASE("rewriter gives new words the scripts of their endings") {
  const Workshop shop(lemmatized());
  const Tagger tagger = shop.train("rewriter");
  CHECK(result_of_last(shop, tagger, "goats") == "goat");
  CHECK(result_of_last(shop, tagger, "berries") == "berry");
  CHECK(result_of_last(shop, tagger, "chess") == "chess");
  CHECK(result_of_last(shop, tagger, "tree") == "tree");
}

TEST_CASE("rewriter goes by a word's neighbours, unless it is told not to") {
  const Workshop shop(lemmatized());
  const Tagger tagger = shop.train("rewriter");
  CHECK(result_of_last(shop, tagger, "the leaves") == "leaf");
  CHECK(result_of_last(shop, tagger, "she leaves") == "leave");
  const Tagger alone = shop.train("rewriter:context=false");
  CHECK(result_of_last(shop, alone, "the leaves") == result_of_last(shop, alone, "she leaves"));
}

TEST_CASE("rewriter goes by the fields of earlier layers") {
  const Workshop shop({rewritten("walking\tupos=V", "ing"), rewritten("reading\tupos=V", "ing"),
                       rewritten("ceiling\tupos=N"), rewritten("morning\tupos=N")});
  const Tagger tagger = shop.train("rewriter");
  CHECK(result_of_last(shop, tagger, "painting\tupos=V") == "paint");
  CHECK(result_of_last(shop, tagger, "painting\tupos=N") == "painting");
}

TEST_CASE("rewriter follows a lexicon") {
  const Workshop shop(lemmatized());
  const Corpus lexicon = shop.corpus({rewritten("movies", "s")});
  CHECK(result_of_last(shop, shop.train("rewriter"), "movies") == "movy");
  CHECK(result_of_last(shop, shop.reload(shop.train("rewriter", {.lexicon = &lexicon})), "movies") == "movie");
}

TEST_CASE("rewriter keeps a held script, and gives none that does not fit any probability") {
  const Workshop shop(lemmatized());
  const Tagger tagger = shop.train("rewriter");
  const std::string kept = rewritten("").substr(1);
  CHECK(tags_around_held(shop, tagger, rewritten("cats") + " moss") == kept + ' ' + kept);
  CHECK(tagger.marginals(shop.runtime, shop.corpus({"tree"}).view())[shop.tagset.find(kept)] == 1);
}

TEST_CASE("rewriter's tags and marginals are those of exhaustive search") {
  const Workshop shop(lemmatized());
  const Tagger tagger = shop.train("rewriter:passes=1");
  for (const char* sentence : {"the leaves", "wolves spies tree"}) check_decoding(shop, tagger, sentence);
}

TEST_CASE("rewriter loads what it saved, and refuses a damaged payload") {
  const Workshop shop(lemmatized());
  const Tagger tagger = shop.train("rewriter");
  check_reloading(shop, tagger, {"the leaves", "wolves spies tree"});
  check_damage(shop, tagger);
  // The payload ends with a weight.
  std::string payload = tagger.save(shop.runtime);
  payload.back() = '\x70';
  CHECK(contains(refusal_of(shop, tagger, payload), "a weight is too large"));
}

TEST_CASE("rewriter trains alike at any thread count, reports its passes, and can be cancelled") {
  check_training(Workshop(lemmatized()), "rewriter");
}

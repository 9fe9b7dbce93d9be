#include <unicode/uscript.h>

#include <array>
#include <map>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/document/document.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/check/check_parts.hpp"

namespace cotag {
namespace {

constexpr uint32_t sampled_tokens = 100'000;

// Calls visit(word, count, first token) for each distinct word in sentences spread over the corpus.
template <class Visit>
void for_each_type(const Corpus& corpus, uint32_t most_tokens, const Visit& visit) {
  const Sentences view = corpus.view();
  std::vector<uint32_t> counts(view.type_count());
  std::vector<uint32_t> firsts;
  for (uint32_t sentence = 0; sentence < view.size(); sentence += view.token_count() / most_tokens + 1) {
    for (uint32_t token = view.start(sentence); token < view.start(sentence + 1); ++token) {
      if (counts[view.words()[token]]++ == 0) firsts.push_back(token);
    }
  }
  for (const uint32_t token : firsts)
    visit(view.spelling(view.words()[token]), counts[view.words()[token]], token);
}

bool is_lettered(uint32_t properties) { return (properties & COTAG_CHAR_LETTER) != 0; }

// A kind of word that is common under one way of splitting text, and rare under another.
struct Trait {
  std::string_view what;
  bool (*applies)(std::string_view word);
};

constexpr std::array<Trait, 4> traits{{
    {"end in a comma or a stop",
     [](std::string_view word) {
       return is_pause_mark(final_character(word)) && word.back() != ':' &&
              is_lettered(first_properties(word)) &&
              count_characters(word) > ((first_properties(word) & COTAG_CHAR_IDEOGRAPH) != 0 ? 1 : 3);
     }},
    {"have an apostrophe inside",
     [](std::string_view word) {
       const size_t at = std::min(word.find('\''), word.find("’"));
       return at != npos && at > 0 && word.size() > 3 && is_lettered(last_properties(word)) && word != "n’t";
     }},
    {"are ideographs, five or more",
     [](std::string_view word) {
       return count_characters(word) >= 5 &&
              (first_properties(word) & last_properties(word) & COTAG_CHAR_IDEOGRAPH) != 0;
     }},
    {"are ideographs, two or more",
     [](std::string_view word) {
       return count_characters(word) >= 2 && (first_properties(word) & COTAG_CHAR_IDEOGRAPH) != 0;
     }},
}};

struct Tally {
  double count = 0;
  uint32_t token = 0;  // of an example

  void add(uint32_t times, uint32_t first) {
    if (count == 0) token = first;
    count += times;
  }
};

struct TextTraits {
  void add(const Corpus& corpus) {
    for_each_type(corpus, sampled_tokens, [&](std::string_view word, uint32_t count, uint32_t token) {
      tokens += count;
      for (size_t index = 0; index < traits.size(); ++index) {
        if (traits[index].applies(word)) by_trait[index].add(count, token);
      }
      const uint32_t properties = first_properties(word);
      if (!is_lettered(properties)) return;
      words += count;
      capitalized += (properties & COTAG_CHAR_UPPER) != 0 ? count : 0;
      size_t at = 0;
      UErrorCode status = U_ZERO_ERROR;
      by_script[uscript_getScript(static_cast<UChar32>(sdk::next_character(word, at)), &status)].add(count,
                                                                                                     token);
    });
  }

  UScriptCode script() const {
    return std::ranges::max_element(by_script, {}, [](const auto& each) { return each.second.count; })->first;
  }

  double tokens = 0;
  double words = 0;
  double capitalized = 0;
  std::array<Tally, traits.size()> by_trait;
  std::map<UScriptCode, Tally> by_script;
};

// The share of the seed's words whose spelling the other corpus has too.
double shared_words(const Corpora& seeds, const Corpus& other) {
  double shared = 0;
  double all = 0;
  for (const Corpus* seed : seeds) {
    for_each_type(*seed, sampled_tokens, [&](std::string_view word, uint32_t count, uint32_t /*token*/) {
      if (!is_lettered(first_properties(word))) return;
      all += count;
      shared += other.vocabulary().find(word) != StringTable::absent ? count : 0;
    });
  }
  return shared / std::max(all, 1.0);
}

// UTF-8 that was read as Windows-1252 and saved again, or a character that was lost for good.
bool is_garbled(std::string_view word) {
  if (!has_any(word, is_beyond_ascii)) return false;
  return has(word, "Ã\xC2") || has(word, "â€") || has(word, "\uFFFD");
}

// A legacy encoding has saved a letter that it lacks as a question mark. Addresses have those too.
bool has_lost_letters(std::string_view word, bool labelled) {
  if (!has(word, '?') || word.find_first_of("/=.!") != npos) return false;
  const size_t after = word.find_first_not_of('?', word.find('?'));
  return after != npos ? is_lettered(first_properties(word.substr(after)))
                       : labelled && is_lettered(first_properties(word));
}

// One between digits, or before a mark as in French, is meant.
bool joins_words(std::string_view word) {
  constexpr std::string_view space = "\u00A0";
  const size_t at = word.find(space);
  return at != npos && is_lettered(last_properties(word.substr(0, at))) &&
         is_lettered(first_properties(word.substr(at + space.size())));
}

}  // namespace

void check_text(const Corpus& corpus, Suspicions& found) {
  const Sentences view = corpus.view();
  Tally long_sentences;
  for (uint32_t sentence = 0; sentence < view.size(); ++sentence) {
    if (view.length(sentence) > 500) long_sentences.add(view.length(sentence), view.start(sentence));
  }
  if (long_sentences.count > 0) {
    found.push_back(
        {long_sentences.count * 2 > view.token_count() ? Severity::likely : Severity::minor, &corpus,
         long_sentences.token,
         "this sentence has over 500 words. Are the ends of sentences marked, by blank rows or by line ends?"});
  }
  Tally garbled;
  Tally errors;
  Tally joined;
  Tally lost;
  Tally only_marks;
  const bool labelled = corpus.tagged_count() > 0;
  for_each_type(corpus, UINT32_MAX, [&](std::string_view word, uint32_t count, uint32_t token) {
    if (is_garbled(word)) garbled.add(count, token);
    if (joins_words(word)) joined.add(count, token);
    if (has_lost_letters(word, labelled)) lost.add(count, token);
    if (word.starts_with("??") && word.find_first_not_of('?') == npos) only_marks.add(count, token);
    if (word.starts_with('#') && is_among(word, "#NAME? #VALUE! #REF! #N/A #DIV/0! #ERROR!"))
      errors.add(count, token);
  });
  const auto report = [&](const Tally& tally, std::string_view cause) {
    if (tally.count == 0) return;
    found.push_back({tally.count * 200 > view.token_count() ? Severity::likely : Severity::minor, &corpus,
                     tally.token,
                     fmt::format("{} looks damaged by {} ({} in all).", shown(corpus.written(tally.token)),
                                 cause, counted(static_cast<uint64_t>(tally.count), "word"))});
  };
  report(garbled, "a wrong encoding");
  report(errors, "a spreadsheet");
  report(joined, "a no-break space, which does not set words apart");
  const bool script_lost = only_marks.count >= 3 && only_marks.count * 10 > view.token_count();
  report(script_lost ? only_marks : lost, "an encoding that saves the letters it lacks as '?'");
}

void compare_text(const Corpora& seeds, const Corpus& other, Suspicions& found) {
  TextTraits ours;
  for (const Corpus* seed : seeds) ours.add(*seed);
  TextTraits theirs;
  theirs.add(other);
  if (ours.words == 0 || theirs.words == 0) return;
  const auto report = [&](Severity severity, uint32_t token, const std::string& message) {
    found.push_back({severity, &other, token, message});
  };
  const UScriptCode script = theirs.script();
  if (const UScriptCode usual = ours.script();
      ours.by_script[script].count < 0.15 * ours.words && script != usual) {
    return report(Severity::serious, theirs.by_script[script].token,
                  fmt::format("this is mostly in the {} script, and the seed in {}. Is it the right file, and "
                              "the right --encoding?",
                              uscript_getName(script), uscript_getName(usual)));
  }
  // Raw text is split as the seed teaches, and the run says how well.
  const auto source = other.source(0).document;
  const bool is_raw = source && source->source == Document::Source::raw_text;
  for (size_t index = 0; !is_raw && index < traits.size(); ++index) {
    const double in_seed = ours.by_trait[index].count / ours.tokens;
    const double here = theirs.by_trait[index].count / theirs.tokens;
    // A small sample may lack a trait by chance.
    const bool more = here > 0.008 && here > 8 * in_seed && here * ours.tokens >= (here > 0.05 ? 0.5 : 6) &&
                      theirs.by_trait[index].count >= 2;
    const bool fewer = in_seed > 0.008 && in_seed > 8 * here && in_seed * theirs.tokens >= 6 &&
                       ours.by_trait[index].count >= 6;
    if (!more && !fewer) continue;
    const uint32_t token = theirs.by_trait[index].token;
    return report(Severity::likely, token,
                  fmt::format("the tokenization is not the seed's: {:.1f}% of the words here {}{}, against "
                              "{:.1f}% there. If this is raw text, try --raw.",
                              100 * here, traits[index].what,
                              more ? ", as in " + shown(other.written(token)) : "", 100 * in_seed));
  }
  if (theirs.words > 200 && theirs.capitalized == 0 && ours.capitalized > 0.03 * ours.words) {
    report(Severity::likely, 0, "this has no capital letters, and the seed has. Use text in its own case.");
  } else if (theirs.words > 2000 && ours.words > 100 && shared_words(seeds, other) < 0.2) {
    report(Severity::likely, 0,
           "this has few of the seed's words. Is it the same language, in the same spelling?");
  }
}

}  // namespace cotag

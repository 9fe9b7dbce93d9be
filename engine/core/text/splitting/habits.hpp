// Where a corpus splits words otherwise than ICU does.
#pragma once

#include <cotag/sdk/sentences.hpp>
#include <cstddef>
#include <functional>
#include <set>
#include <string>
#include <string_view>

namespace cotag {

// Words are held as habit_key gives them. The defaults serve when there is no seed.
struct Habits {
  static constexpr size_t longest_word = 40;      // in bytes
  static constexpr size_t longest_proclitic = 7;  // the same, with its apostrophe
  using Words = std::set<std::string, std::less<>>;

  Words whole;       // "e-mail", "mr.", ":)"
  Words enclitics;   // "n't", "'s"
  Words proclitics;  // "l'"
  Words prefixes;    // "anti-", which holds on to its word even where hyphens split
  Words fused;       // "do nt", written as one word
  Words units;       // "mm", split from the number before it
  Words letters;     // ":" and "'", where they are letters of the spelling
  Words shapes;      // "a-" for "pre-", "0." for "3.", "0:a" for "1968:s", "a'a" to split "c'est"
  Words stops;       // words that end a sentence, though ICU knows them for no such mark
  Words non_stops;   // marks that ICU takes to end one, and that mostly do not
  Words variants;    // "’'": the first character is another way to type the second
  // Releases 1 and 2 had other rules, and what they stored keeps those.
  bool current_rules = true;
  bool small_starts = false;  // sentences start without a capital
  bool spaced_words = false;  // many words hold a space, so text with spaces around its marks is still raw
  bool joins_hyphens = true;
  bool joins_marks = true;          // "?!" is one word
  bool joins_abbreviations = true;  // their period is a part of them
  bool splits_apostrophes = false;  // an apostrophe is always a word

  std::string store() const;
  // An empty text gives the defaults. Refuses a version that it does not know.
  static Habits load(std::string_view stored);
  // Each character of `letters` is one, whatever the seed shows.
  static Habits learn(const sdk::Sentences& seed, std::string_view letters = {});
  // Without letters, shapes, stops, spaced words and words with digits. A run of the first release split its
  // pool so, and goes on with that.
  Habits of_first_release() const;
  // The same for release 2.
  Habits of_second_release() const;
  // The same as load(stored).variants, .current_rules and .spaced_words, and faster.
  static Words variants_in(std::string_view stored);
  static bool is_current(std::string_view stored);
  static bool has_spaced_words(std::string_view stored);
};

// Lower case and composed, with a plain apostrophe for a curly one.
std::string habit_key(std::string_view word);

}  // namespace cotag

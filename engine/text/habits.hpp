// Where a corpus splits words otherwise than ICU does.
#pragma once

#include <cotag/sdk/sentences.hpp>
#include <set>
#include <string>
#include <string_view>

namespace cotag {

// Words are held as habit_key gives them. The defaults serve when there is no seed.
struct Habits {
  static constexpr size_t longest_word = 40;  // in bytes
  using Words = std::set<std::string, std::less<>>;

  Words whole;       // "e-mail", "mr.", ":)"
  Words enclitics;   // "n't", "'s"
  Words proclitics;  // "l'"
  Words prefixes;    // "anti-", which holds on to its word even where hyphens split
  Words fused;       // "do nt", written as one word
  Words units;       // "mm", split from the number before it
  bool joins_hyphens = true;
  bool joins_marks = true;          // "?!" is one word
  bool joins_abbreviations = true;  // their period is a part of them
  bool splits_apostrophes = false;  // an apostrophe is always a word

  std::string store() const;
  // An empty text gives the defaults. Refuses a version that it does not know.
  static Habits load(std::string_view stored);
  static Habits learn(const sdk::Sentences& seed);
};

// Lower case and composed, with a plain apostrophe for a curly one.
std::string habit_key(std::string_view word);

}  // namespace cotag

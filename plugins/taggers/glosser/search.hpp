// The analyses that a word may have: those that it has had, and the likeliest that the grammar builds.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "plugins/taggers/glosser/grammar.hpp"

namespace cotag::glosser {

// Where a candidate's stem comes from.
enum class Source : uint8_t {
  seen,       // the word has had this analysis
  known,      // a stem in a spelling that it has had
  near_stem,  // in another spelling
  near_word,  // a word with a changed letter has had this analysis
  unknown,
  copy,  // its gloss is the stem itself, as a loan's may be
  name   // the same with its capitals
};

struct Candidate {
  bool has_new_stem() const { return source >= Source::unknown; }
  const Morph& stem() const { return analysis.morphs[analysis.stem]; }

  Analysis analysis;
  Source source = Source::known;
  float score = 0;  // by the grammar
  float uses = 0;   // of the analysis, by this word or by the near one
  uint64_t edit = 0;
  Keys keys;
};

// A word, or the morphemes that it was given.
struct Subject {
  Subject(Unicode unicode, std::string_view word, std::string_view morphemes);

  // The letters that an analysis has its stretches in.
  Letters text_of(const Analysis& analysis, bool as_written) const;

  Letters written;
  Letters letters;
  bool is_number;
  std::string given;
  // Of the given morphemes, end to end and without an infix.
  Letters given_written;
  Letters given_letters;
  std::vector<Morph> given_parts;
  Letters given_infix;
  uint8_t given_infix_at = 0;
};

inline constexpr float no_score = -1e9F;

// Never none.
std::vector<Candidate> candidates_of(const Inventory& inventory, const Grammar& grammar,
                                     const Subject& subject);

}  // namespace cotag::glosser

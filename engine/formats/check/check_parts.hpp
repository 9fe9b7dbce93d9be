// The separate checks behind check.hpp.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/formats/check/check.hpp"

namespace cotag {

// A finding at a word, whose line is yet to be looked up.
struct Suspicion {
  Severity severity;
  const Corpus* corpus;
  uint32_t token;
  std::string message;
};
using Suspicions = std::vector<Suspicion>;
using Corpora = std::vector<const Corpus*>;

// Slips of the pen in tags, and tagsets that do not match.
void check_tags(const Corpora& seeds, const Corpora& held_out, Suspicions& found);
// Sentences that are too long, and words that a wrong encoding or a spreadsheet has damaged.
void check_text(const Corpus& corpus, Suspicions& found);
// Another script, language or tokenization than the seed's.
void compare_text(const Corpora& seeds, const Corpus& other, Suspicions& found);

}  // namespace cotag

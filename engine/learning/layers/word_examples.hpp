// What the two layers of words learn from: a seed's sentences as tagged atoms, and as tagged pieces.
#pragma once

#include <set>
#include <span>
#include <string>
#include <vector>

#include "engine/core/layers/boundaries/atoms.hpp"
#include "engine/learning/layers/written.hpp"

namespace cotag {

// The scripts in which the seed splits what the rules leave whole.
Joints learn_joints(std::span<const WrittenSentence> sentences, Tokenizer& rules);

struct WordExamples {
  // A few sentences at a time are one paragraph, so that a sentence's end is met with text after it.
  void add(std::span<const WrittenSentence> sentences, Tokenizer& rules);

  AtomCutter cutter;
  bool pieces_have_fields = false;
  // Whether a token is cut into pieces at all: without a tagger for that, it stays as the rules have it.
  bool cuts_tokens = true;
  Corpus atoms;
  Corpus pieces;
  std::set<std::string> expanded;  // the words that pieces were rewritten to, in lower case
};

}  // namespace cotag

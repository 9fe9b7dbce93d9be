// Which sentence or word to ask about next.
#pragma once

#include <optional>
#include <vector>

#include "engine/labelling/guessing.hpp"

namespace cotag::labelling {

// What the selectors chose from a sample of the pool. It is made in the background, and is without guesses.
struct Shortlist {
  std::vector<Question> sentences;
  std::vector<Question> words;
};

Shortlist make_shortlist(const Workshop& workshop, const Knowledge& knowledge, const Labels& labels);

// It is quick, and the same until an answer or the shortlist changes. Nothing when the pool is used up.
std::optional<Question> next_question(const Workshop& workshop, const Knowledge& knowledge,
                                      const Labels& labels, const Shortlist& shortlist, bool single_words);

}  // namespace cotag::labelling

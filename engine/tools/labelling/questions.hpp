// Which sentence or word to ask about next.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/tools/labelling/guessing.hpp"

namespace cotag::labelling {

// What `suggest` gives for a sample of the pool. It is made in the background, and is without guesses.
struct Shortlist {
  std::vector<Question> sentences;
  std::vector<Question> words;
};

// The usual sample is large enough to show which doubts are common, and small enough to be tagged after each
// answer.
Shortlist make_shortlist(const Resources& resources, const Knowledge& knowledge, const Labels& labels,
                         uint32_t sample_words = 40'000);

// It is quick, and the same until an answer or the shortlist changes. Nothing when the pool is used up.
std::optional<Question> next_question(const Resources& resources, const Knowledge& knowledge,
                                      const Labels& labels, const Shortlist& shortlist, bool single_words);

}  // namespace cotag::labelling

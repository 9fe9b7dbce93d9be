// Morphemes and glosses against the right ones, on the same words.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "engine/core/document/document.hpp"
#include "engine/learning/eval/evaluation.hpp"

namespace cotag {

// Each leaves out the words that lack its line in the gold.
struct MorphemeScore {
  Tally words;      // whose whole gloss is right
  Tally morphemes;  // whose gloss is right, by their place in the word
  Tally cuts;       // by the number of the word's letters before them
};

// `gold` has the labels, and `attempt` the guesses.
MorphemeScore score_morphemes(const Document& gold, const Document& attempt);

nlohmann::ordered_json to_json(const MorphemeScore& score);
std::string in_words(const MorphemeScore& score);

}  // namespace cotag

// Asking about whole candidate names, where for parts of speech one asks about single words.
#pragma once

#include <span>
#include <vector>

#include "engine/learning/loop/selector.hpp"

namespace cotag {

// The selectors pick words, and each grows into the name that it may be part of, with the word on each side
// that shows where the name ends. Marks up to the choice's budget of open words in `questions`, which has one
// item for each token of the cache. The cache has the teacher's tags, if there is a teacher.
void ask_about_names(const Runtime& runtime, std::vector<Selector>& chain, Choice choice, const Corpus* lexicon,
                     std::vector<Asked>& questions);

// The parts of a sentence that a person needs to see to answer its questions.
std::vector<sdk::Span> excerpts_of(std::span<const Asked> questions);

}  // namespace cotag

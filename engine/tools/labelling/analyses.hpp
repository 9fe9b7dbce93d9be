// What a question offers where words are cut into morphemes and glossed.
#pragma once

#include "engine/tools/labelling/guessing.hpp"

namespace cotag::labelling {

// The lines that the pool's own file has under the words become their labels.
void take_given_lines(const Corpus::Source& source, Sentence& sentence);

// Guesses that keep to each word's labels, other analyses, and the known glosses of all their morphemes. Does
// nothing if the model has no morphemes.
void add_analyses(const Runtime& runtime, const Model& model, Question& question);

}  // namespace cotag::labelling

// What is put to the person: a sentence, the words to label in it, and guesses that are not labels.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "engine/labelling/training.hpp"

namespace cotag::labelling {

struct Guess {
  std::string value;
  float confidence = 0;
};

struct Question {
  // Asks about every word.
  explicit Question(Answer words)
      : sentence(std::move(words)), ask(sentence.words.size(), true), guesses(sentence.words.size()) {}

  Answer sentence;
  std::vector<bool> ask;
  std::vector<std::map<std::string, Guess>> guesses;  // by layer
};

// A model, and the state of the project that it learned from.
struct Knowledge {
  std::shared_ptr<const Model> model;  // null while there is too little to learn from
  std::shared_ptr<const Labels> labels;
};

// Each sentence with the model's guesses. Raw text is split as the model does.
std::vector<Question> annotate(const Runtime& runtime, const Model* model, const std::string& layer,
                               Passage passage);

// Fills in the guesses for these very words. Answers that the model has not learned yet count too.
void add_guesses(const Workshop& workshop, const Knowledge& knowledge, const Labels& labels,
                 Question& question);

}  // namespace cotag::labelling

// What is put to the person: a sentence, the words to label in it, and guesses that are not labels.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "engine/labelling/training.hpp"

namespace cotag::labelling {

struct Guess {
  std::string value;
  float confidence = 0;
};

struct Question {
  // Both ask about every word.
  Question(const Passage& passage, uint32_t number) : Question(Answer::of(passage, number)) {
    is_raw = passage.details_of(number).source == Passage::Source::raw_text;
  }
  explicit Question(Answer words)
      : sentence(std::move(words)), ask(sentence.words.size(), true), guesses(sentence.words.size()) {}

  Answer sentence;
  std::vector<bool> ask;
  std::vector<std::map<std::string, Guess>> guesses;  // by layer
  bool is_raw = false;                                // cotag found its words, and may find them again
  std::vector<float> split_confidences;               // none, or how likely each word is to be one
};

// One thing that has been learned, and the state of the project that it was learned from.
template <class Thing>
struct Learned {
  std::shared_ptr<const Thing> thing;  // null while there is too little to learn from
  uint32_t change = 0;
};

struct Knowledge {
  Learned<Splitting> splitting;
  Learned<Model> first;  // its own further layers are not used
  Learned<Layers> later;
};

// Raw text, split as has been learned. With `line_for_line`, each line is one sentence.
std::vector<Passage> split_text(const Runtime& runtime, const Knowledge& knowledge, std::string text,
                                bool line_for_line, std::vector<float>* confidences = nullptr);

// Each sentence with the model's guesses, on the words as they are.
std::vector<Question> annotate(const Runtime& runtime, const Knowledge& knowledge, const Passage& passage);

// Fills in the guesses for these very words. Answers that the model has not learned yet count too.
void add_guesses(const Workshop& workshop, const Knowledge& knowledge, const Labels& labels,
                 Question& question);

}  // namespace cotag::labelling

// What is put to the person: a sentence, the words to label in it, and guesses that are not labels.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "engine/core/host/analyser.hpp"
#include "engine/tools/labelling/training.hpp"

namespace cotag::labelling {

struct Question {
  // Both ask about every word.
  Question(const Document& document, uint32_t number) : Question(Answer::of(document, number)) {
    is_raw = document.details_of(number).source == Document::Source::raw_text;
  }
  explicit Question(Answer words) : sentence(std::move(words)), ask(sentence.words.size(), true) {}

  Answer sentence;
  std::vector<bool> ask;
  bool is_raw = false;                                      // cotag found its words, and may find them again
  std::vector<float> split_confidences;                     // none, or how likely each word is to be one
  std::vector<std::vector<WordAnalysis>> analyses;          // none, or some for each word
  std::map<std::string, std::vector<std::string>> glosses;  // that are known for their morphemes
};

// One thing that has been learned, and the state of the project that it was learned from.
template <class Thing>
struct Snapshot {
  std::shared_ptr<const Thing> thing;  // null while there is too little to learn from
  uint32_t change = 0;
};

struct Knowledge {
  Snapshot<Splitting> splitting;
  Snapshot<Model> first;  // for its first layer
  Snapshot<Model> later;  // for the others
};

// The first layer of the one, which must be there, and the others of the other.
Model joined_model(const Knowledge& knowledge);

// Raw text, split as has been learned. With `line_for_line`, each line is one sentence.
std::vector<Document> split_text(const Runtime& runtime, const Knowledge& knowledge, std::string text,
                                 bool line_for_line, std::vector<float>* confidences = nullptr);

// Each sentence with the model's guesses, on the words as they are.
std::vector<Question> annotate(const Runtime& runtime, const Knowledge& knowledge, Document document);

// Fills in the guesses for these very words. Answers that the model has not learned yet count too.
void add_guesses(const Resources& resources, const Knowledge& knowledge, const Labels& labels,
                 Question& question);

}  // namespace cotag::labelling

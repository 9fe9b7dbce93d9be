// Tags text around the labels that it has, as the dictionary allows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/core/layers/annotator.hpp"
#include "engine/tools/labelling/corpus/dictionary.hpp"

namespace cotag::labelling {

// For one thread. The labels must outlast it.
class HeldTagger {
 public:
  // `model` may be null. It has learned the labels as they were at the change `learned`.
  HeldTagger(const Runtime& runtime, const Model* model, uint32_t learned, const Labels& labels,
             bool with_confidences);

  // `held` has the labels of each of the project's layers. Gives the model's layers, and then any other that
  // has a dictionary. A word whose label the model cannot hold gets a guess.
  std::vector<Annotation> tag(Document words, std::vector<Annotation> held);

 private:
  void annotate(Document& words, const std::vector<Annotation>& held);
  bool hold_best_allowed(const Document& words, Annotation& held, std::vector<float>& confidences);
  void settle(const Document& words, size_t layer, const Annotation& held, Annotation& guesses) const;

  const Labels& labels_;
  uint32_t learned_;
  std::vector<Dictionary> dictionaries_;
  std::optional<Annotator> annotator_;
};

// Lets each span begin that continues nothing, as when a label has taken its start.
void mend_spans(const Document& document, Annotation& spans);

}  // namespace cotag::labelling

// Annotated text against the right one, when their words may differ. Words are paired as in the CoNLL 2018
// shared task.
#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "engine/core/document/document.hpp"
#include "engine/learning/eval/evaluation.hpp"

namespace cotag {

struct TextScore {
  struct OfLayer {
    std::string title() const { return name.empty() ? "tags" : name; }

    std::string name;
    bool spans = false;
    Tally tally;  // of words whose value is right, or of spans
  };

  // Both have the same layers, unless this one has none yet.
  TextScore& operator+=(const TextScore& other);

  Tally tokens;
  Tally words;
  Tally sentences;  // with both ends right
  std::vector<OfLayer> layers;
};

struct AnnotatedText {
  const Document& document;
  std::span<const Annotation> layers;
  std::string name;  // for messages
};

// The two have the same layers in the same order. A word without a gold value is left out of that layer, and so
// is what is predicted over it. Refuses texts that differ in more than their spaces.
TextScore score_text(const AnnotatedText& gold, const AnnotatedText& predicted);

// The same words with any values, however many different ones. `gold` has the words.
Evaluation evaluate_values(const Corpus& gold, const Annotation& right, const Annotation& ours,
                           const StringTable* known_words = nullptr);

nlohmann::ordered_json to_json(const TextScore::OfLayer& layer);
Result describe(const TextScore& score);

}  // namespace cotag

// Puts the person's words and labels into a text that a model tags.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "engine/tools/labelling/store/labels.hpp"

namespace cotag::labelling {

// The column that names, on each word, the layers whose value is the person's.
inline constexpr const char* labelled_column = "Labelled";

// Adds that column to the guesses.
void add_marks(Annotation marks, Document& document);
// The same for a document that has been tagged with these labels held.
void mark_labels(const std::vector<Annotation>& held, Document& document);

class Overlay {
 public:
  // `pool` has the sentences as they were shown. The labels must outlast it.
  Overlay(const Labels& labels, const Corpus& pool);

  // Before the tagging. Where the sentences and words are cotag's own, the person's take their place.
  void split(Document& document);
  // Then, for each of the project's layers, the labels that its words have.
  std::vector<Annotation> held(const Document& document) const;

 private:
  // The words [first, end) have the text of the answer.
  struct Match {
    uint32_t first;
    uint32_t end;
    const Answer* answer;
  };

  void find_matches(const Document& document);
  void search(const Document& document);

  const Labels& labels_;
  std::unordered_set<uint64_t> shown_;
  std::unordered_map<std::string, std::vector<std::pair<std::string, const Answer*>>>
      by_start_;                // each with its characters
  std::vector<Match> matches_;  // in their order
};

}  // namespace cotag::labelling

// The host's side of cotag/morphemes.h: a tagger that cuts words into morphemes and glosses them.
#pragma once

#include <cotag/morphemes.h>

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/document/document.hpp"
#include "engine/core/host/tagger.hpp"

namespace cotag {

// One way to analyse a word.
struct WordAnalysis {
  std::array<std::string, 3> lines;  // by MorphemeLine; one that is unknown is empty
  uint32_t stem = 0;                 // how many morphemes come before it
  float probability = 0;
};

struct LearnedMorpheme {
  std::array<std::string, 3> lines;  // the form of an affix has its separator, as in "-bi"
  std::string allomorphs;            // with spaces between them
  uint32_t count = 0;                // of the labelled words that have it
};

// Whether its tags only say which words have an analysis.
bool analyses_words(const Setup& setup);

// The lines under some words and the translations of their sentences, as a plugin takes them.
class Interlinear {
 public:
  // From the sources of its sentences.
  explicit Interlinear(const Corpus* corpus);
  Interlinear(const Document& document, bool with_labels);

  // Null when there is no sentence.
  const cotag_interlinear* raw();

 private:
  void add(const Document& document, uint32_t sentence, bool with_labels);
  uint32_t intern(std::string_view text);

  StringTable texts_;
  std::vector<std::array<uint32_t, 3>> lines_;
  std::vector<uint32_t> translation_ids_;
  std::vector<cotag_analysis> analyses_;
  std::vector<const char*> translations_;
  cotag_interlinear raw_{};
};

// For one thread. It remembers its work on each word type, up to a bound.
class Analyser {
 public:
  Analyser(Runtime runtime, Tagger tagger);

  // Gives each word's `n` best in turn; punctuation may get none. With `keeps_labels`, they agree with the
  // morphemes and glosses that the word has.
  void analyse(const Document& document, bool keeps_labels, uint32_t n,
               const std::function<void(uint32_t word, WordAnalysis analysis)>& take);
  // Those of the seed and of the dictionary.
  std::vector<LearnedMorpheme> morphemes() const;

 private:
  Runtime runtime_;
  Tagger tagger_;
  const cotag_morphemes_table* table_;
  Corpus ids_;
  Memo memo_;
};

// For Tagger::train.
int train_analyser(const cotag_host* host, const Setup& setup, const cotag_training& training,
                   const Lesson& lesson, void** model);

}  // namespace cotag

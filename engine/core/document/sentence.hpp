// One sentence of a document, word by word, for code that builds or edits it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/document/document.hpp"

namespace cotag {

struct Guess {
  bool operator==(const Guess&) const = default;

  std::string value;
  float confidence = 0;
};

struct Word {
  // Empty when unknown.
  const std::string& label(const std::string& layer) const;
  bool operator==(const Word&) const = default;

  std::string form;
  bool touches = false;  // no space follows; of a token's words, the last one says so
  // On the first word of a written token that stands for several: its spelling, and how many.
  std::string token;
  uint32_t parts = 1;
  std::map<std::string, std::string> labels;  // by layer. Spans are IOB2.
  std::map<std::string, Guess> guesses;
  std::set<std::string> unsure;  // the layers that a person could not decide
  Asked asked = Asked::no;
  bool reviewed = false;
  uint32_t line = 0;  // while a file is being read
};

struct Sentence {
  // Its words and spacing, with the guesses.
  static Sentence of(const Document& document, uint32_t number);
  // The same with the labels and the marks of a sheet. The tags are labels of the layer that they name.
  static Sentence labelled(const Document& document, uint32_t number);

  // The words [first, end) with the spaces after them. A token that is all inside is given as it is written.
  std::string text(size_t first, size_t end) const;
  // The same without the last space.
  std::string phrase(size_t first, size_t end) const;
  // Refuses what a file could not hold, and tidies what says nothing.
  void check();
  // With its labels and marks. Those of the layer that the document's tags name are its tags too.
  void append_to(Document& document) const;

  bool tokenized = false;  // its source had spaces around every word
  std::vector<Word> words;
  std::string translation;
};

// Refuses text that would not come back the same from a file. `what` is such as "the tag".
void check_value(std::string_view what, std::string_view value);

}  // namespace cotag

// A sentence as a person has split and labelled it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/stream/passage.hpp"

namespace cotag::labelling {

struct Word {
  // Empty when unknown.
  const std::string& label(const std::string& layer) const;
  bool operator==(const Word&) const = default;

  std::string form;
  bool touches = false;  // no space follows; of a token's words, the last one says so
  // On the first word of a written token that stands for several: its spelling, and how many.
  std::string token;
  uint32_t parts = 1;
  std::map<std::string, std::string> labels;  // by layer. Names are IOB2.
  std::set<std::string> unsure;               // the layers that the person could not decide
  Asked asked = Asked::no;
  bool reviewed = false;
};

// A word, or all words of a name, with its tag or type.
struct Unit {
  uint32_t first = 0;
  uint32_t end = 0;
  std::string_view label;
};

struct Answer {
  // The sentence's words and spacing, with no labels.
  static Answer of(const Passage& passage, uint32_t sentence);

  // The words [first, end) with the spaces after them. A token that is all inside is given as it is written.
  std::string text(size_t first, size_t end) const;
  // The same without the last space.
  std::string phrase(size_t first, size_t end) const;
  // The same for any splitting and spacing of the same characters.
  uint64_t text_id() const;
  bool has_labels() const;
  // Whether any of its labels was drawn at random.
  bool is_drawn() const;
  size_t label_count(const std::string& layer) const;
  std::vector<Unit> units(const std::string& layer) const;
  // Whether its splitting is confirmed, which a question about one word does not do.
  bool is_whole() const;
  // Refuses what CoNLL-U could not hold. Lets a name that continues nothing begin.
  void settle();
  // The rows and the empty line after them, with `# text` before them where the spacing is known.
  // A valid file cannot tell unknown features from none; with `exact`, their cell is empty.
  std::string conllu(bool exact = false) const;

  uint64_t id = 0;        // its text_id, except in a seed's further copies of a sentence
  uint32_t revision = 0;  // the change that stored it, or 0
  bool from_seed = false;
  bool tokenized = false;  // its source had spaces around every word
  std::vector<Word> words;
};

using Answers = std::vector<std::shared_ptr<const Answer>>;

uint64_t text_id_of(const Passage& passage, uint32_t sentence);
// Refuses text that would not come back the same from a file. `what` is such as "the tag".
void check_value(std::string_view what, std::string_view value);

}  // namespace cotag::labelling

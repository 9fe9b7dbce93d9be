// Mends the words that the line ends of a wrapped text have broken.
#pragma once

#include <cotag/sdk/string_table.hpp>
#include <span>
#include <string>
#include <string_view>

namespace cotag {

class BrokenWords {
 public:
  // The lines show which words have a hyphen of their own.
  explicit BrokenWords(std::span<const std::string_view> sample);

  // The paragraph keeps its length and its number of lines: what is taken out of a word comes after it as
  // blanks, and in a script without spaces after its sentence. Returns whether a hyphen was dropped.
  bool mend(std::string& paragraph) const;

  // Positive where the text has the word without the hyphen, and negative where it has it with one.
  int evidence(std::string_view before, std::string_view after) const;

 private:
  sdk::StringTable words_;
  int lead_ = 0;  // of the line ends in the sample that are known to break a plain word
};

}  // namespace cotag

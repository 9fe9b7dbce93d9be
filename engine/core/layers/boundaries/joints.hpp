// Where a word that the rules found may be cut further.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace cotag {

// A joint lies wherever the kind of character changes. Between two letters of one script there is one only if
// the seed splits there, as it does in Chinese and Hebrew. The stretches between joints are atoms.
struct Joints {
  // Appends the end of each atom of the word, as an offset in it.
  void cut(std::string_view word, std::vector<uint32_t>& ends) const;

  std::string store() const;
  // Names that it does not know are skipped.
  static Joints load(std::string_view stored);

  std::set<int> open_scripts;  // as script_of gives them
  bool spaced_words = false;   // whether a word may hold a space
};

// ICU's number for a letter's script; negative for anything else.
int script_of(uint32_t character);
// Its four letters, such as "Hebr"; empty for a negative one.
std::string_view script_name(int script);

}  // namespace cotag

// Raw text to sentences and words: ICU's boundaries, bent to a seed's habits.
#pragma once

#include <bitset>
#include <cotag/sdk/string_table.hpp>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/text/splitting/habits.hpp"
#include "engine/core/text/splitting/plain_breaks.hpp"
#include "engine/core/text/splitting/segmenter.hpp"

namespace cotag {

class Tokenizer {
 public:
  // What the text is known to be. Only a paragraph is split into sentences; a name may end in an abbreviation.
  enum class Extent { paragraph, sentence, name };
  // The word is a part of the text.
  using Listener = std::function<void(std::string_view word, bool opens_sentence)>;

  explicit Tokenizer(Habits habits);

  // The words, in order, hold every character of the text that can be seen.
  void split(std::string_view text, Extent extent, const Listener& listener);
  // Whether it has met a script without spaces, where only ICU's dictionary finds the words.
  bool used_dictionary() const { return used_dictionary_; }

 private:
  // A chunk is what lies between spaces. Its atoms are ICU's pieces of it.
  void split_chunk(std::string_view chunk, std::string_view following, bool is_last);
  // The chunk with a plain letter of the same length for each mark that is a letter here.
  std::string_view with_plain_letters(std::string_view chunk);
  bool ends_sentence(std::string_view before, std::string_view word, bool by_icu) const;
  void find_atoms(std::string_view chunk);
  std::string_view atom(size_t index) const {
    return index < atoms_.size() ? atoms_[index] : std::string_view();
  }
  std::string_view stretch(size_t first, size_t end) const;
  // Each gives the end of a word that starts at this atom, or `first` when it knows of none.
  size_t address_end(size_t first) const;
  size_t known_end(size_t first) const;
  size_t number_end(size_t first) const;
  size_t compound_end(size_t first) const;
  size_t marks_end(size_t first) const;
  size_t abbreviation_end(size_t first) const;
  // The same for a word that has come as far as `end`, and may go on in one of the seed's shapes.
  size_t shape_end(size_t end, std::string_view following) const;
  void add_with_clitics(std::string_view word);
  bool stays_whole(std::string_view word) const;
  bool add_if_fused(std::string_view word);

  Habits habits_;
  sdk::StringTable fused_;
  std::vector<size_t> fused_tails_;   // the length of each one's second part
  std::bitset<4096> fused_sketches_;  // spare most words the search
  sdk::StringTable whole_;
  sdk::StringTable whole_starts_;  // each beginning of a word that stays whole
  PlainBreaks plain_breaks_;
  std::optional<Segmenter> word_breaks_;
  std::optional<Segmenter> sentence_breaks_;
  std::vector<uint32_t> ends_;
  std::vector<std::string_view> atoms_;
  std::vector<std::string_view> words_;
  std::string lettered_;
  bool used_dictionary_ = false;
};

}  // namespace cotag

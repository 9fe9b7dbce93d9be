// What the seed and the dictionary say: morphemes, and words with the stretch that each morpheme has in them.
#pragma once

#include <cotag/morphemes.h>

#include <cotag/sdk/key_index.hpp>
#include <cotag/sdk/key_table.hpp>
#include <cotag/sdk/morphemes.hpp>
#include <cotag/sdk/payload.hpp>
#include <cotag/sdk/spelling.hpp>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cotag::glosser {

using namespace sdk;

using Letters = std::u32string;
using LettersView = std::u32string_view;

inline constexpr uint32_t none = KeyIndex::absent;
// In letters. A longer word is not cut.
inline constexpr size_t longest_word = 80;

// Without the marks that part morphemes, unless it has nothing else.
Letters letters_of(std::string_view word);
Letters in_lower_case(Unicode unicode, Letters letters);
std::string spelled(LettersView letters);
bool is_punctuation(Unicode unicode, LettersView letters);

// The first two index what a word has on each side of its stem.
enum Role : uint8_t { prefix, suffix, stem, infix };

struct Morpheme {
  // Fills in what follows from the first five.
  void settle(Unicode unicode);
  // A reduplicant, which is spelled as what stands next to it.
  bool copies() const { return joint == '~' && form.empty(); }

  std::string form;
  std::string gloss;
  std::string category;
  Role role = stem;
  char joint = 0;  // on its stem's side. An infix has '<' if its gloss comes first, and else '>'.

  Letters letters;
  uint64_t form_key = 0;
  uint64_t gloss_key = 0;
  uint64_t label =
      0;  // all affixes with one gloss on one side have the same, and so have stems of one category
  bool is_open = false;
  std::vector<uint64_t> words;   // of its gloss
  std::vector<uint64_t> senses;  // of those
};

// A morpheme in a word.
struct Morph {
  uint32_t morpheme = none;
  uint8_t begin = 0;
  uint8_t end = 0;
};

struct Analysis {
  std::vector<Morph> morphs;  // of the word without its infix
  uint8_t stem = 0;
  Morph infix;  // its `begin` is the number of letters before it
};

// A word with one of its analyses.
struct Example {
  Letters word;
  Analysis analysis;
};

// One spelling of a morpheme of the dictionary.
struct Entry {
  Letters spelling;
  uint32_t morpheme = 0;
};

Letters without_infix(const Letters& word, const Analysis& analysis);

struct Inventory {
  struct Labelled {
    std::string_view word;
    cotag_analysis lines;
  };

  // Returns the example that each word is, or `none`.
  std::vector<uint32_t> learn(Host host, const std::vector<Labelled>& words);
  void add_entry(Unicode unicode, const Labelled& entry);
  void save(PayloadWriter& out) const;
  void load(Unicode unicode, PayloadReader& in);

  void find_unknown_gloss();
  uint32_t intern(Unicode unicode, Morpheme morpheme);

  std::vector<Morpheme> morphemes;
  std::vector<Example> examples;
  std::vector<Entry> entries;
  // For a stem that is not known: the seed's own question marks, where it has such.
  std::string unknown_gloss{unknown_item};

  // Only while it learns.
  KeyIndex ids;
  KeyTable<uint32_t> first_with;  // a form and a gloss, counted from 1. A dictionary has categories of its own.
};

// Finds each morpheme's stretch of its word, by edit distance and then by what the other words show.
void align(Host host, Inventory& inventory);

}  // namespace cotag::glosser

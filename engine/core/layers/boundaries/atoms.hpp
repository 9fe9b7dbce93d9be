// The units of the words layer: raw text as atoms, each to be tagged with what starts there.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/document/document.hpp"
#include "engine/core/layers/boundaries/joints.hpp"
#include "engine/core/layers/unit_ids.hpp"
#include "engine/core/text/splitting/tokenizer.hpp"

namespace cotag {

namespace boundary {
inline constexpr std::string_view token = "token";    // a written token starts
inline constexpr std::string_view word = "word";      // a word starts inside a token
inline constexpr std::string_view inside = "inside";  // the word goes on
}  // namespace boundary

struct Atom {
  Document::Slice slice;
  uint32_t rule_word = 0;    // the document's word that it is a part of
  bool opens_token = false;  // whatever a tagger says, as after a line end
};

class AtomCutter {
 public:
  // Without `fields`, a unit is only the atom, after a space if the text has one there.
  AtomCutter(Joints joints, bool fields) : joints_(std::move(joints)), fields_(fields) {}

  // Adds each paragraph of raw text to `units` as a sentence. An atom that must open a token has that tag.
  std::vector<Atom> cut(const Document& document, Corpus& units);

 private:
  void add_unit(std::string_view atom, bool spaced, bool rule_break, std::string_view tag, Corpus& units);

  Joints joints_;
  bool fields_;
  UnitIds ids_;
};

// Adds the text as a paragraph, with the words and sentences that the rules find.
void append_raw(Tokenizer& tokenizer, std::string_view text, Document& document,
                Tokenizer::Extent extent = Tokenizer::Extent::paragraph);

// The pieces of a token are rewritten one by one, and this stands between the words that one of them gives.
inline constexpr char word_separator = '\x1E';
// The unit of the expansions layer.
std::string piece_unit(std::string_view piece, bool opens_token, bool ends_token, bool fields);

}  // namespace cotag

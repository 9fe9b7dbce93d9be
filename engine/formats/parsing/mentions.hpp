// Spans that are given by their offsets, as labelling tools give them, turned into a tag for each word.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/text/splitting/tokenizer.hpp"
#include "engine/formats/parsing/builder.hpp"

namespace cotag {

// From `begin` up to `end`, in a text or in a list of words.
struct Mention {
  // The order in which those that overlap are kept: the first, and of those the longest.
  bool operator<(const Mention& other) const {
    return std::pair(begin, other.end) < std::pair(other.begin, end);
  }

  size_t begin = 0;
  size_t end = 0;
  std::string type;
  std::string text;  // its own copy of its words, where the file has one
};

// Tools count offsets in different ways, and no file says how. One of these serves a file, since a way that
// its earlier spans have proved settles the later ones.
class Offsets {
 public:
  explicit Offsets(const Input& input) : input_(input) {}

  // Turns the offsets into those of bytes in `text`, and keeps the order. Warns where they are in doubt, and
  // refuses a span that is not in the text.
  void place(std::string_view text, std::vector<Mention>& mentions, uint32_t line);

 private:
  void place_one_by_one(std::string_view text, std::vector<Mention>& mentions, uint32_t line) const;

  const Input& input_;
  size_t counting_ = 0;
  bool proved_ = false;
};

// Adds the text as one sentence, with mentions that have been placed. It is cut at their edges first, so that
// no word lies across one.
void add_marked_text(const Input& input, uint32_t line, std::string_view text, std::vector<Mention> mentions,
                     Tokenizer& tokenizer, Builder& builder);

}  // namespace cotag

// Between a word's lines, such as `esyu-bi`, and the files that have an item for each of its morphemes.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/interlinear/interlinear.hpp"
#include "engine/formats/splicing/splice.hpp"

namespace cotag {

// By MorphemeLine.
using MorphemeLines = std::array<std::string, 3>;

// From items such as "esyu" and "-bi", or from one item for the whole word. What is unknown is empty.
// With `are_morphs`, even a word's only item is one morpheme.
MorphemeLines joined_lines(const std::array<Cluster, 3>& items, bool are_morphs = false);
void set_lines(const MorphemeLines& lines, Word& word);

// Whether a reader is to take a file's morphemes. "all" does not make up any.
bool reads_morphemes(const Input& input, bool has_any);

struct Morph {
  std::string_view type;  // as FLEx calls it
  MorphemeLines items;    // those of an affix have its separator, as in "-bi" and "-PL"
};

// A model's guesses in those layers.
class GuessedLines {
 public:
  explicit GuessedLines(const PieceWords& words);

  bool empty() const { return first() == nullptr; }
  // Null for one that it does not write.
  const Annotation* line(size_t index) const { return lines_.at(index); }
  const Annotation* first() const;
  // None for a word that has no analysis. Lines that differ in length make one.
  std::vector<Morph> morphs(uint32_t word) const;

 private:
  std::array<const Annotation*, 3> lines_{};
};

// Without the separators at its ends.
std::string_view bare_item(std::string_view item);
// For a line in which a space would start the next word.
std::string with_dots(std::string_view value);

}  // namespace cotag

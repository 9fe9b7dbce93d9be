// Fills in the morphemes and glosses under a line of Toolbox text, as the file or else the seed lays them out.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/interlinear/morphs.hpp"

namespace cotag {

// How a file writes one of the three lines.
struct LineLayout {
  enum Style : uint8_t {
    plain,    // esyu-bi, with one space between the words
    columns,  // the same, padded
    spread    // esyu -bi, with a column for each morpheme
  };

  // As an Annotation has it. Nothing for that of another format.
  static std::optional<LineLayout> parse(std::string_view text);
  std::string store() const;

  std::string marker;
  uint32_t rank = 0;  // among the lines under the text, from 1
  Style style = spread;
  bool counts_bytes = true;  // as Toolbox does, and else characters
};

// Tells the style from the bundles that have morphemes.
class StyleVote {
 public:
  void add(std::string_view text, std::string_view morphemes);
  LineLayout layout(std::string_view marker, uint32_t rank) const;

 private:
  int64_t spread_ = 0;
  int64_t padded_ = 0;
  int64_t bytes_ = 0;
};

// A line of a bundle that has something under each word. The text itself is the first.
struct AlignedLine {
  std::string marker;
  size_t begin = 0;
  size_t end = 0;
  size_t line = std::string::npos;              // the MorphemeLine that it was read as
  std::vector<std::vector<std::string>> cells;  // for each word; none when it does not line up
  std::vector<std::string> values;              // as they were read
};

struct GlossedBundle {
  std::vector<AlignedLine> lines;
  std::array<std::optional<LineLayout>, 3> layouts;  // of the lines that its file has anywhere
  uint32_t number = 0;                               // of the text's line
};

// `words` has a word of the document for each of the text's, or npos.
void add_glosses(GlossedBundle bundle, const PieceWords& piece, const std::vector<size_t>& words,
                 std::vector<Edit>& edits);

}  // namespace cotag

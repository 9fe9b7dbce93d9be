// Puts a line for each layer under the text of a Toolbox record.
#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "engine/formats/interlinear/toolbox_glosses.hpp"
#include "engine/formats/splicing/splice.hpp"

namespace cotag {

// A line of text with those that are aligned under it.
struct Bundle {
  std::string text;
  size_t end = 0;                                    // of the last of its lines
  std::vector<std::pair<size_t, size_t>> own_lines;  // each from the end of the line before it
  GlossedBundle glossed;                             // when morphemes are read
};

void add_lines(const std::vector<Bundle>& bundles, const PieceWords& words, Splice& splice);

}  // namespace cotag

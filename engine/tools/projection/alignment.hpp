// Links between the words of sentence pairs, and the "0-0 1-2" files that hold them.
#pragma once

#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

#include "engine/tools/projection/parallel_text.hpp"

namespace cotag {

// Positions in the two sentences, from 0.
struct Link {
  uint32_t source = 0;
  uint32_t target = 0;
  bool operator==(const Link&) const = default;
  bool operator<(const Link& other) const {
    return std::tie(source, target) < std::tie(other.source, other.target);
  }
};

// Of one pair: sorted, and each link once.
using Links = std::vector<Link>;
// One for each pair.
using Alignment = std::vector<Links>;

// In the order of the option's choices.
enum class Symmetrization : uint8_t { intersect, grow, unite };

// Joins the links of the two directions. `grow` is Koehn's grow-diag-final-and.
Links symmetrize(const Links& forward, const Links& backward, Symmetrization how);

// The file has a line for each row of the text, with the empty ones.
Alignment read_alignment(const Runtime& runtime, const std::string& path, const ParallelText& text);
std::string format_alignment(const Runtime& runtime, const Alignment& alignment, const ParallelText& text);

}  // namespace cotag

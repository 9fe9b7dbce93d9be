// Carrying tags over links, from the source side of a parallel text to the target side.
#pragma once

#include <cstdint>
#include <string>

#include "engine/tools/projection/alignment.hpp"

namespace cotag {

// In the order of the option's choices.
enum class ProjectionMethod : uint8_t {
  majority,   // each word type gets the tag that most of its links give
  token,      // each token gets the tag of its own link (Xi and Hwa 2005)
  reestimate  // the same, pressed toward one or two tags a word (Yarowsky and Ngai 2001)
};

struct ProjectionRules {
  ProjectionMethod method = ProjectionMethod::majority;
  // Whether a majority also tags the tokens that have no link. It trains better without: the words that are
  // seldom linked are those that it gets wrong.
  bool fill = false;
  std::string unaligned_tag;  // empty for unknown
  // A pair is dropped when a greater share of its target words has no link, or several.
  double max_unaligned = 1;
  double max_multiple = 1;
  // The share of a word's second tag that re-estimation keeps.
  double second_share = 0.5;
};

// The target side of the pairs that pass the filter, with tags from those of the source side.
Corpus project(const Runtime& runtime, const ParallelText& text, const Alignment& alignment,
               const ProjectionRules& rules);

}  // namespace cotag

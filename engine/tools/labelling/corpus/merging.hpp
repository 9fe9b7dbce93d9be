// Takes in a second person's copy of the project.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/tools/labelling/store/labels.hpp"

namespace cotag::labelling {

// Nothing of ours is replaced. A label that differs is kept as an opinion.
struct Merge {
  std::optional<TagChange> tags;  // when they have layers or tags that we lack
  Edit edit;
  uint32_t change = 0;  // that has stored it
  size_t taken = 0;     // labels that we lacked
  size_t compared = 0;  // labels that both have given
  size_t differing = 0;
  size_t unmatched = 0;              // labels on words that we have split otherwise
  bool keeps_sentence_ends = false;  // theirs would change sentences that we have worked on
};

// `name` is that of their journal, for messages.
Merge merge_of(const Labels& ours, std::string_view our_journal, std::string_view their_journal,
               const std::string& name);
// What it did, in a sentence or three.
std::string summary_of(const Merge& merge);

// Over the labels that both had given when they were merged.
struct Agreement {
  std::string layer;
  size_t words = 0;
  double share = 0;             // in points
  std::optional<double> kappa;  // Cohen's; none where both gave only one value
};

std::vector<Agreement> agreement_of(const Labels& labels);

}  // namespace cotag::labelling

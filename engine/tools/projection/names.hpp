// Projecting names, which move as whole spans.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/tools/projection/alignment.hpp"

namespace cotag {

// A name covers the target words from its first link to its last, as far as those lie close together. Other
// linked words are O. So are unlinked ones, unless a name of the source found no place: they are then unknown.
std::vector<Tag> project_names(const Tagset& tagset, std::span<const Tag> source, const Links& links,
                               uint32_t length);

// By what the rest of the text got: trims from each name the words that are seldom in one, gives it the
// commonest type of its spelling, and makes unknown the O of a word that is mostly in names.
void clean_names(const Corpus& text, const Tagset& tagset, std::vector<Tag>& tags);

}  // namespace cotag

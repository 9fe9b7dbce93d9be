// Labels from a dictionary or a list of names, where it matches a text.
#pragma once

#include <memory>
#include <vector>

#include "engine/learning/material/material.hpp"

namespace cotag {

// One a token, unknown where nothing matches. Names match whole, the longest first. An entry with several tags
// gives its first, or with `only_sure` none. The two have the same ids.
std::vector<Tag> listed_tags(const Runtime& runtime, const Sentences& list, const Sentences& text,
                             bool only_sure);

// A sample of the pool as the lexicon labels it, weighted for training; empty when nothing matches. Words
// beside the listed names are O, unless they look like names to a tagger that has learned from the list. It
// does not look at the seed's tags, which may be held out later.
Corpus label_by_list(const Runtime& runtime, const Settings& settings, const Material& material,
                     const std::shared_ptr<const WordVectors>& vectors);

}  // namespace cotag

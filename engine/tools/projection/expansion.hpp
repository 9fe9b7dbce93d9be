// From projected tags to those of a seed, which may be finer or follow other conventions.
#pragma once

#include "engine/tools/projection/tag_map.hpp"

namespace cotag {

// Xi and Hwa's expansion of core tags to full tags, by naive Bayes. A word of the seed has as its core tag the
// commonest one that it got in the projected text; where `map` covers the seed's tags, it tells which belong
// together even when no word shows it. A core tag that the seed says nothing of becomes unknown, unless the two
// use the same names.
Corpus expand_tags(const Runtime& runtime, const Corpus& projected, const Corpus& seed, const TagMap& map);

}  // namespace cotag

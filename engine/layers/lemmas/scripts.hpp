// The layer of lemmas. A tag is the edit script that turns a word into its lemma.
#pragma once

#include "engine/layers/codec.hpp"

namespace cotag {

extern const Codec lemma_codec;

}  // namespace cotag

// The layer of morphological features. A tag is a word's part of speech and its features: "NOUN|Case=Nom".
#pragma once

#include <string>
#include <string_view>

#include "engine/layers/codec.hpp"

namespace cotag {

extern const Codec features_codec;

// A part of speech as one part of a composite tag.
std::string class_part(std::string_view word_class);

}  // namespace cotag

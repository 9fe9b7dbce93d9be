// What files call the well-known layers.
#pragma once

#include <string>
#include <string_view>

#include "engine/core/document/layer.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag {

// It holds a second set of tags, so a model must remember to write there.
inline bool is_further_tag_layer(std::string_view name) {
  return usual_kind(name) == kinds::tags && name != usual_layer(kinds::tags);
}

// upos, xpos, feats, lemma or names for a header or key that means one of them; else the name as it is.
inline std::string canonical_column(std::string_view name) {
  const std::string lower = ascii_lower(name);
  if (is_known_layer(lower) && !is_morpheme_layer(lower)) return lower;
  if (is_among(lower, "upostag upos_tags")) return "upos";
  if (is_among(lower, "xpostag xpos_tags")) return "xpos";
  if (is_among(lower, "features ufeats morph")) return "feats";
  if (lower == "lemmas") return "lemma";
  if (is_among(lower, "ner ne ner_tag ner_tags")) return "names";
  return std::string(name);
}

// Whether --column means a layer that is no tags. Glosses that are picked so are tags of whole words.
inline bool is_own_column(std::string_view column) {
  const std::string name = canonical_column(column);
  return is_open_layer(name) && (!is_morpheme_layer(name) || name == morpheme_layers[morpheme_line]);
}

// The line of interlinear text that a header or a key means, or else the name as it is.
inline std::string_view morpheme_column(std::string_view name) {
  const std::string lower = ascii_lower(name);
  if (is_among(lower, "morphemes mseg analyzed_word segmentation")) return morpheme_layers[morpheme_line];
  if (is_among(lower, "gloss glosses mgloss")) return morpheme_layers[gloss_line];
  return lower == morpheme_layers[category_line] ? morpheme_layers[category_line] : name;
}

}  // namespace cotag

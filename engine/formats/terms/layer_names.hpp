// The names that the usual kinds of annotation have inside cotag, whatever a file calls them.
#pragma once

#include <string>
#include <string_view>

#include "engine/text/characters.hpp"

namespace cotag {

inline bool is_layer_name(std::string_view name) { return is_among(name, "upos xpos feats lemma names"); }

// upos, xpos, feats, lemma or names for a header or key that means one of them; else the name as it is.
inline std::string canonical_column(std::string_view name) {
  const std::string lower = ascii_lower(name);
  if (is_layer_name(lower)) return lower;
  if (is_among(lower, "upostag upos_tags")) return "upos";
  if (is_among(lower, "xpostag xpos_tags")) return "xpos";
  if (is_among(lower, "features ufeats morph")) return "feats";
  if (lower == "lemmas") return "lemma";
  if (is_among(lower, "ner ne ner_tag ner_tags")) return "names";
  return std::string(name);
}

// Whether "_" in this column may mean something, and so is not read as unknown.
inline bool keeps_underscore(std::string_view column) { return column == "feats" || column == "lemma"; }

}  // namespace cotag

// The header and the cells of WebAnno TSV 3.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace cotag {

// A column after the token's: a feature of a layer.
struct WebAnnoColumn {
  std::string layer;  // the last part of its name, such as NamedEntity
  std::string feature;
  bool marks_spans = false;  // as opposed to chains, relations and links
  // upos, xpos, feats, lemma or names for a built-in layer; else empty.
  std::string_view meaning() const;
};

// Those that a line such as "#T_SP=a.b.Layer|one|two" declares.
std::vector<WebAnnoColumn> webanno_columns(std::string_view line);

struct WebAnnoValue {
  std::string label;      // empty for a span that has none
  std::string_view span;  // the number that the tokens of one span share; empty for a span of one token
};

// None for "_", and several where spans lie on each other.
std::vector<WebAnnoValue> webanno_values(std::string_view cell);

std::string webanno_unescaped(std::string_view text);
std::string webanno_escaped(std::string_view text);

// The format's offsets are those of Java's strings.
size_t utf16_length(std::string_view text);

}  // namespace cotag

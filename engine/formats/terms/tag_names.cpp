#include "engine/formats/terms/tag_names.hpp"

#include "engine/core/text/characters.hpp"

namespace cotag {

bool is_universal_tag(std::string_view tag) {
  return is_among(tag, "ADJ ADP ADV AUX CCONJ CONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X");
}

bool is_part_of_speech(std::string_view tag) {
  constexpr std::string_view penn =
      "CC CD DT EX FW IN JJ JJR JJS MD NN NNP NNPS NNS PDT POS PRP PRP$ RB RBR RBS RP TO UH VB VBD VBG VBN VBP "
      "VBZ WDT WP WP$ WRB";
  return is_universal_tag(tag) || is_among(tag, penn);
}

bool is_well_known_tag(std::string_view tag) {
  if (tag.empty() || !is_upper(tag[0])) return false;
  const auto span = parse_span_tag(tag);
  return is_part_of_speech(tag) || (span && !has_any(span->type, is_lower)) || parse_iob2_tag(tag);
}

bool is_familiar_tag(std::string_view tag) {
  return is_well_known_tag(tag) ||
         is_among(tag, "-LRB- -RRB- ADD AFX GW HYPH LS NFP XX PER PERSON LOC ORG MISC GPE");
}

std::optional<SpanTag> parse_iob2_tag(std::string_view tag) {
  const auto span = parse_span_tag(tag);
  return span && has("BI", span->role) && tag[0] == span->role && tag[1] == '-' ? span : std::nullopt;
}

}  // namespace cotag

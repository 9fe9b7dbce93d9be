#include "engine/formats/evidence.hpp"

#include <set>

#include "engine/corpus/span_schemes.hpp"
#include "engine/text/characters.hpp"
#include "engine/text/unicode.hpp"

namespace cotag {

bool is_universal_tag(std::string_view tag) {
  return is_among(tag, "ADJ ADP ADV AUX CCONJ CONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X");
}

bool is_well_known_tag(std::string_view tag) {
  constexpr std::string_view penn =
      "CC CD DT EX FW IN JJ JJR JJS MD NN NNP NNPS NNS PDT POS PRP PRP$ RB RBR RBS RP TO UH VB VBD VBG VBN VBP "
      "VBZ WDT WP WP$ WRB";
  if (tag.empty() || !is_upper(tag[0])) return false;
  const auto span = parse_span_tag(tag);
  return is_universal_tag(tag) || is_among(tag, penn) || (span && !has_any(span->type, is_lower)) ||
         tag.starts_with("B-") || tag.starts_with("I-");
}

Evidence weigh_tags(std::span<const std::string_view> words, std::span<const std::string_view> tags) {
  std::set<std::string_view> distinct;
  size_t count = 0;  // without the punctuation that many tagsets use as its own tag
  size_t unknown = 0;
  size_t known = 0;
  size_t capitals = 0;
  size_t brief = 0;
  size_t foreign_words = 0;
  size_t lower_words = 0;
  for (size_t index = 0; index < tags.size(); ++index) {
    const std::string_view tag = tags[index];
    unknown += tag == "_" ? 1 : 0;
    if (!has_any(tag, is_letter) && (first_properties(tag) & COTAG_CHAR_LETTER) == 0) continue;
    ++count;
    distinct.insert(tag);
    known += is_well_known_tag(tag) ? 1 : 0;
    capitals += is_upper(tag[0]) && !has_any(tag, is_lower) && !has(tag, ' ') ? 1 : 0;
    brief += tag.size() <= 2 ? 1 : 0;
    foreign_words += !has_any(words[index], is_letter) && has_any(words[index], is_beyond_ascii) ? 1 : 0;
    lower_words += has_any(words[index], is_lower) ? 1 : 0;
  }
  if (unknown >= 2 && (unknown + known) * 2 > tags.size()) return Evidence::strong;
  if (count == 0 || count * 2 < tags.size())
    return unknown == 1 && tags.size() == 1 ? Evidence::weak : Evidence::none;
  const auto most = [count](size_t part) { return part * 5 >= count * 4; };
  const bool repeats = distinct.size() < count;
  if (most(known)) return count >= 2 ? Evidence::strong : Evidence::weak;
  if (most(capitals) && (lower_words + foreign_words) * 2 >= count && count >= 3)
    return repeats || known > 0 ? Evidence::strong : Evidence::weak;
  if (count >= 3 && most(foreign_words) &&
      std::all_of(distinct.begin(), distinct.end(), [](auto tag) { return !has_any(tag, is_beyond_ascii); }))
    return Evidence::strong;
  if (count >= 20 && distinct.size() * 2 <= count && distinct.size() > 2)
    return count >= 100 || brief * 2 > count ? Evidence::strong : Evidence::weak;
  return count >= 5 && distinct.size() * 5 <= count * 4 ? Evidence::weak : Evidence::none;
}

bool convinces(Evidence evidence, Expect expect) {
  return expect == Expect::labelled || evidence >= (expect == Expect::text ? Evidence::strong : Evidence::weak);
}

}  // namespace cotag

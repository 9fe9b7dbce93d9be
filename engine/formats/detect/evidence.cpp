#include "engine/formats/detect/evidence.hpp"

#include <map>
#include <set>

#include "engine/text/characters.hpp"
#include "engine/text/unicode.hpp"

namespace cotag {

namespace {

// Of the pairs whose tag has a letter: many tagsets use punctuation as its own tag.
struct Counts {
  void add(std::string_view word, std::string_view tag) {
    ++pairs;
    tags.insert(tag);
    const auto [first, is_new] = first_tags.emplace(word, tag);
    kept_tags += !is_new && first->second == tag ? 1 : 0;
    known += is_well_known_tag(tag) ? 1 : 0;
    capitals += is_upper(tag[0]) && !has_any(tag, is_lower) && !has(tag, ' ') ? 1 : 0;
    lower_words += has_any(word, is_lower) ? 1 : 0;
    foreign_words +=
        !has_any(word, is_letter) && has_any(word, is_beyond_ascii) && !has_any(tag, is_beyond_ascii) ? 1 : 0;
  }
  bool most(size_t part) const { return part * 5 >= pairs * 4; }

  // Unfamiliar tags still behave as tags: they are fewer than the words, and a word tends to keep its own.
  Evidence by_behaviour() const {
    const size_t repeats = pairs - first_tags.size();
    if (pairs < 5 || tags.size() * 5 > first_tags.size() * 4 || kept_tags * 10 < repeats * 7)
      return Evidence::none;
    return repeats >= 5 && tags.size() > 2 && tags.size() * 2 <= first_tags.size() ? Evidence::strong
                                                                                   : Evidence::weak;
  }

  std::set<std::string_view> tags;
  std::map<std::string_view, std::string_view> first_tags;  // of each word
  size_t pairs = 0;
  size_t kept_tags = 0;
  size_t known = 0;
  size_t capitals = 0;
  size_t lower_words = 0;
  size_t foreign_words = 0;  // in another script than their tags
};

}  // namespace

Evidence weigh_tags(std::span<const std::string_view> words, std::span<const std::string_view> tags) {
  Counts counts;
  for (size_t index = 0; index < tags.size(); ++index) {
    if (has_any(tags[index], is_letter) || (first_properties(tags[index]) & COTAG_CHAR_LETTER) != 0)
      counts.add(words[index], tags[index]);
  }
  const auto unknown = static_cast<size_t>(std::count(tags.begin(), tags.end(), "_"));
  if (unknown > 0 && (unknown + counts.known) * 2 > tags.size())
    return tags.size() > 1 ? Evidence::strong : Evidence::weak;
  if (counts.pairs == 0 || counts.pairs * 2 < tags.size()) return Evidence::none;
  if (counts.most(counts.known)) return counts.pairs > 1 ? Evidence::strong : Evidence::weak;
  if (counts.pairs < 3) return Evidence::none;
  if (counts.most(counts.foreign_words)) return Evidence::strong;
  if (counts.most(counts.capitals) && (counts.lower_words + counts.foreign_words) * 2 >= counts.pairs) {
    return counts.tags.size() < counts.pairs || counts.known > 0 ? Evidence::strong : Evidence::weak;
  }
  return counts.by_behaviour();
}

bool convinces(Evidence evidence, Expect expect) {
  return expect == Expect::labelled || evidence >= (expect == Expect::text ? Evidence::strong : Evidence::weak);
}

}  // namespace cotag

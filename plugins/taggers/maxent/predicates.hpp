// Contextual predicates, as 64-bit keys. A feature is a predicate paired with a tag.
#pragma once

#include <array>
#include <cotag/sdk/lexicon.hpp>
#include <cotag/sdk/spelling.hpp>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cotag::maxent {

using namespace sdk;

// In the order of the option's choices.
enum class FeatureSet : uint8_t { extended, ratnaparkhi, mandarin };

// A word's place in the window of the word being tagged.
enum Place : uint8_t { second_before, before, centre, after, second_after };
inline constexpr size_t window = 5;

// Models store keys made of these numbers.
enum class Template : uint8_t {
  bias = 1,
  word,
  folded,
  suffix,
  prefix,
  shape,
  contains,
  length,
  character,
  folded_known,
  listed,
  ending,
  edge,
  last_tag,
  last_tags
};

// The template is kept in the top byte, so that it can be read back.
constexpr uint64_t predicate(Template kind, Place place, uint64_t hash) {
  return uint64_t{static_cast<uint8_t>(kind)} << 59U | uint64_t{place} << 56U | hash >> 8U;
}
constexpr Template template_of(uint64_t key) { return static_cast<Template>(key >> 59U); }
constexpr Place place_of(uint64_t key) { return static_cast<Place>(key >> 56U & 7U); }

// Whether it tells which word is being tagged, rather than what sort of word in what company.
constexpr bool is_spelling(uint64_t key) {
  const Template kind = template_of(key);
  return place_of(key) == centre &&
         (kind == Template::word || kind == Template::folded || kind == Template::prefix ||
          kind == Template::suffix || kind == Template::character || kind == Template::ending);
}

// Before the sentence, both tags are no_tag.
constexpr uint64_t last_tag_predicate(Tag last) {
  return predicate(Template::last_tag, centre, uint64_t{last} << 8U);
}
constexpr uint64_t last_tags_predicate(Tag first, Tag last) {
  return predicate(Template::last_tags, centre, (uint64_t{first} << 16U | last) << 8U);
}
constexpr uint64_t edge_predicate(Place place) { return predicate(Template::edge, place, 0); }

// What decides a word's predicates, apart from its spelling.
struct Vocabulary {
  FeatureSet features;
  double rare;       // a word with a lower count is rare
  TagCounts counts;  // by stable_hash
  Lexicon lexicon;
};

// Reuse one for many words.
class WordPredicates {
 public:
  WordPredicates(Unicode unicode, const Vocabulary& vocabulary) : spelling_(unicode), vocabulary_(vocabulary) {}

  void assign(std::string_view word);

  // The predicates that hold for a token with this word at any place of its window.
  const std::vector<uint64_t>& keys() const { return keys_; }
  CountRow counts() const { return counts_; }
  // The lexicon's tags for the word, or else for its lower case.
  CountRow listed() const { return listed_; }
  bool listed_as_is() const { return listed_as_is_; }

 private:
  void add(Template kind, Place place, uint64_t hash) { keys_.push_back(predicate(kind, place, hash)); }
  void add_affixes();
  void add_marks();
  void add_extended();
  void add_from_paper();
  void add_listed();

  Spelling spelling_;
  const Vocabulary& vocabulary_;
  std::string folded_;
  std::string shape_;
  uint64_t word_hash_ = 0;
  uint64_t folded_hash_ = 0;
  CountRow counts_;
  CountRow listed_;
  bool listed_as_is_ = false;
  std::vector<uint64_t> keys_;
};

}  // namespace cotag::maxent

#include "plugins/taggers/maxent/predicates.hpp"

namespace cotag::maxent {

void WordPredicates::assign(std::string_view word) {
  spelling_.assign(word);
  word_hash_ = folded_hash_ = stable_hash(word);
  counts_ = vocabulary_.counts[word_hash_];
  if (spelling_.has(COTAG_CHAR_UPPER | COTAG_CHAR_DIGIT)) {
    spelling_.fold(folded_);
    folded_hash_ = stable_hash(folded_);
  }
  listed_ = vocabulary_.lexicon[word_hash_];
  listed_as_is_ = !listed_.empty();
  if (!listed_as_is_ && vocabulary_.lexicon.restricts()) listed_ = vocabulary_.lexicon[folded_hash_];

  keys_.clear();
  if (vocabulary_.features == FeatureSet::extended) {
    add_extended();
  } else {
    add_from_paper();
  }
}

void WordPredicates::add_from_paper() {
  add(Template::word, second_before, word_hash_);
  add(Template::word, before, word_hash_);
  add(Template::bias, centre, 0);
  if (counts_.total >= vocabulary_.rare) {
    add(Template::word, centre, word_hash_);
  } else if (vocabulary_.features == FeatureSet::mandarin) {
    for (size_t count = 1; count <= std::min<size_t>(2, spelling_.length()); ++count) {
      add(Template::ending, centre, stable_hash(spelling_.suffix(count)));
    }
  } else {
    add_affixes();
    add_marks();
  }
  add_listed();
  add(Template::word, after, word_hash_);
  add(Template::word, second_after, word_hash_);
}

// Ratnaparkhi's for every word, rare or not, and more that depend on one word alone and so cost a token little.
void WordPredicates::add_extended() {
  spelling_.shape(shape_);
  const uint64_t shape = stable_hash(shape_);
  const uint64_t ending = stable_hash(spelling_.suffix(spelling_.has(COTAG_CHAR_IDEOGRAPH) ? 1 : 2));
  const auto add_neighbour = [&](Place place) {
    add(Template::folded, place, folded_hash_);
    add(Template::shape, place, shape);
    add(Template::suffix, place, ending);
  };
  add(Template::folded, second_before, folded_hash_);
  add_neighbour(before);
  add(Template::bias, centre, 0);
  add(Template::folded, centre, folded_hash_);
  add(Template::word, centre, word_hash_);
  add(Template::shape, centre, shape);
  add(Template::length, centre, mix(std::min<size_t>(spelling_.length(), 5)));
  add_affixes();
  add_marks();
  for (size_t index = 0; spelling_.has(COTAG_CHAR_IDEOGRAPH) && index < std::min<size_t>(spelling_.length(), 8);
       ++index) {
    add(Template::character, centre, mix(spelling_.character(index)));
  }
  if (folded_hash_ != word_hash_) {
    add(Template::folded_known, centre, mix(vocabulary_.counts[folded_hash_].empty() ? 1 : 2));
  }
  add_listed();
  add_neighbour(after);
  add(Template::folded, second_after, folded_hash_);
}

void WordPredicates::add_affixes() {
  const size_t length = spelling_.length();
  const size_t longest = std::min<size_t>(length, 4);
  const auto character = [&](size_t index) {
    return vocabulary_.features == FeatureSet::extended ? spelling_.folded(index) : spelling_.character(index);
  };
  uint64_t hash = 0;
  for (size_t count = 0; count < longest; ++count) {
    add(Template::prefix, centre, hash = combine(hash, character(count)));
  }
  hash = 0;
  for (size_t count = 0; count < longest; ++count) {
    add(Template::suffix, centre, hash = combine(hash, character(length - 1 - count)));
  }
}

void WordPredicates::add_marks() {
  if (spelling_.has(COTAG_CHAR_DIGIT)) add(Template::contains, centre, mix('9'));
  if (spelling_.has(COTAG_CHAR_UPPER)) add(Template::contains, centre, mix('X'));
  if (spelling_.word().find('-') != std::string_view::npos) add(Template::contains, centre, mix('-'));
}

void WordPredicates::add_listed() {
  for (const TagCount& cell : listed_) add(Template::listed, centre, mix(cell.tag + 1U));
}

}  // namespace cotag::maxent

// IOB2 tags as name classes.
#pragma once

#include <cotag/sdk/spelling.hpp>
#include <cotag/sdk/type_slots.hpp>
#include <cstddef>
#include <cstdint>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "conditional.hpp"

namespace cotag::nymble {

class Classes {
 public:
  explicit Classes(const Tags& tags) : tags_(tags) {
    // The tables of a word grow with the square of the classes.
    constexpr uint32_t most_types = 255;
    if (!tags.are_spans()) {
      throw std::invalid_argument(
          "it tags names, and these tags are not spans such as B-PER. Pick the column of names with --column, "
          "or choose another tagger, such as hmm or crf.");
    }
    if (tags.span_type_count() > most_types) {
      throw std::invalid_argument("it takes at most " + std::to_string(most_types) +
                                  " types of names. Merge some types, or choose another tagger.");
    }
    for (NameClass name_class = 0; name_class < outside(); ++name_class) {
      opening_.push_back(tags.span_tag(COTAG_SPAN_BEGIN, name_class));
      continuing_.push_back(tags.span_tag(COTAG_SPAN_INSIDE, name_class));
    }
    opening_.push_back(tags.span_tag(COTAG_SPAN_OUTSIDE, outside()));
    continuing_.push_back(opening_.back());
  }

  const Tags& tags() const { return tags_; }
  // Those that words can have.
  NameClass size() const { return boundary(); }
  NameClass outside() const { return static_cast<NameClass>(tags_.span_type_count()); }
  NameClass boundary() const { return static_cast<NameClass>(outside() + 1); }

  NameClass of(Tag tag) const { return tags_.span_type(tag); }
  Tag opening(NameClass name_class) const { return opening_[name_class]; }
  Tag continuing(NameClass name_class) const { return continuing_[name_class]; }

  // Two names of one type may touch, but a stretch of other words is one, and no sentence is empty.
  bool may_follow(NameClass last, NameClass next) const { return last != next || last < outside(); }

 private:
  Tags tags_;
  std::vector<Tag> opening_;
  std::vector<Tag> continuing_;
};

// Only the user's labels teach what is new in a word: a teacher's would feed its guesses back to it.
inline bool teaches_new_words(const Sentences& text, uint32_t sentence) {
  return text.origin(sentence) != COTAG_ORIGIN_AUTOMATIC && text.weight(sentence) > 0;
}

// visit(spelling, name class) once for each word in each class, so that a common word counts as a rare one
// does.
template <class Visit>
void each_distinct_word(Host host, const Sentences& text, const Classes& classes, const Visit& visit) {
  Spelling spelling{Unicode(host.raw())};
  std::vector<bool> seen(size_t{text.type_count()} * classes.size());
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    if (sentence % 1024 == 0) host.stop_if_cancelled();
    for (uint32_t at = 0; teaches_new_words(text, sentence) && at < text.length(sentence); ++at) {
      const WordId word = text.words(sentence)[at];
      const Tag tag = text.tags(sentence)[at];
      if (tag == no_tag || seen[size_t{word} * classes.size() + classes.of(tag)]) continue;
      seen[size_t{word} * classes.size() + classes.of(tag)] = true;
      spelling.assign(text.spelling(word));
      visit(spelling, classes.of(tag));
    }
  }
}

}  // namespace cotag::nymble

// The user's list of names, matched as whole phrases.
#pragma once

#include <cstdint>
#include <vector>

#include "classes.hpp"

namespace cotag::nymble {

class Gazetteer {
 public:
  Gazetteer() = default;

  // An entry without a name in it lists a phrase that is none.
  Gazetteer(const Sentences& entries, const Classes& classes) {
    for (uint32_t entry = 0; entry < entries.size(); ++entry) {
      std::vector<Span> names = classes.tags().spans(entries.tags(entry));
      if (names.empty() && entries.tags(entry)[0] != no_tag)
        names.push_back({0, entries.length(entry), classes.outside()});
      for (const Span& name : names) {
        uint64_t key = 0;
        for (uint32_t at = name.begin; at < name.end; ++at) {
          key = combine(key, stable_hash(entries.spelling(entries.words(entry)[at])));
          const NameClass mark = at + 1 == name.end ? name.type : classes.boundary();
          if (phrases_[key].of(mark) == 0) phrases_.add(key, mark, 1);
        }
      }
    }
  }

  bool empty() const { return phrases_.empty(); }

  // visit(span) for each class of each longest match, from the left. hash_at(at) is a word's stable_hash.
  template <class HashAt, class Visit>
  void match(uint32_t length, const Classes& classes, const HashAt& hash_at, const Visit& visit) const {
    for (uint32_t begin = 0, end = 1; begin < length; begin = end++) {
      CountRow longest;
      uint64_t key = 0;
      for (uint32_t at = begin; at < length; ++at) {
        key = combine(key, hash_at(at));
        const CountRow marks = phrases_[key];
        if (!marks.empty() && marks.front().tag != classes.boundary()) {
          longest = marks;
          end = at + 1;
        }
        if (marks.of(classes.boundary()) == 0) break;
      }
      for (const TagCount& mark : longest) {
        if (mark.tag != classes.boundary()) visit(Span{begin, end, mark.tag});
      }
    }
  }

  void save(PayloadWriter& out) const { phrases_.save(out); }
  void load(PayloadReader& in, const Classes& classes) { phrases_ = TagCounts::load(in, classes.size() + 1U); }

 private:
  // Under the first words of an entry: its class when they are all of it, else the boundary.
  TagCounts phrases_;
};

}  // namespace cotag::nymble

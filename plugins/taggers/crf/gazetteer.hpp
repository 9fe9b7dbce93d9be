// The user's list of names, matched as whole phrases.
#pragma once

#include <cotag/sdk/key_index.hpp>
#include <cstdint>
#include <optional>
#include <vector>

#include "plugins/taggers/crf/features.hpp"

namespace cotag::crf {

class Gazetteer {
 public:
  Gazetteer() = default;

  // Empty unless the tags are spans.
  Gazetteer(const std::optional<Sentences>& entries, const Tags& tags) {
    for (uint32_t entry = 0; entries && tags.are_spans() && entry < entries->size(); ++entry) {
      if (tags.role(entries->tags(entry)[0]) == COTAG_SPAN_OUTSIDE) continue;
      uint64_t phrase = 0;
      uint32_t id = 0;
      for (const WordId word : entries->words(entry)) {
        phrase = combine(phrase, static_cast<uint32_t>(stable_hash(entries->spelling(word))));
        id = beginnings_.intern(phrase);
      }
      types_.resize(beginnings_.size(), no_type);
      if (types_[id] == no_type) types_[id] = tags.span_type(entries->tags(entry)[0]);
    }
  }

  bool empty() const { return types_.empty(); }

  // visit(at, tag) for each word of the longest matches, from the left. signs(at) gives a word's signs.
  template <class Signs, class Visit>
  void match(const Tags& tags, uint32_t length, const Signs& signs, const Visit& visit) const {
    for (uint32_t begin = 0; !empty() && begin < length;) {
      Span found{begin, begin + 1, no_type};
      uint64_t phrase = 0;
      for (uint32_t at = begin; at < length; ++at) {
        const uint32_t id = beginnings_.find(phrase = combine(phrase, signs(at).word));
        if (id == KeyIndex::absent) break;
        if (types_[id] != no_type) found = {begin, at + 1, types_[id]};
      }
      for (uint32_t at = begin; found.type != no_type && at < found.end; ++at) {
        visit(at, tags.span_tag(at == begin ? COTAG_SPAN_BEGIN : COTAG_SPAN_INSIDE, found.type));
      }
      begin = found.end;
    }
  }

  static uint64_t feature_of(Tag tag) { return feature(Kind::listed_name, mix(tag)); }
  // In nats. A listed name has this lead before any learning, since the seed may hold none of them.
  static constexpr float head_start = 4;

  void save(PayloadWriter& out) const {
    out.put(beginnings_.keys());
    out.put(types_);
  }

  void load(PayloadReader& in, const Tags& tags) {
    beginnings_ = KeyIndex(in.get_vector<uint64_t>());
    types_ = in.get_vector<uint16_t>(beginnings_.size());
    for (const uint16_t type : types_)
      require(type == no_type || type < tags.span_type_count(), "a name has no type");
  }

 private:
  static constexpr uint16_t no_type = 0xFFFF;

  KeyIndex beginnings_;  // of phrases, whole ones too
  std::vector<uint16_t> types_;
};

}  // namespace cotag::crf

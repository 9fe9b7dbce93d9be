// The user's word list: which tags a word may have.
#pragma once

#include <cotag/sdk/tag_counts.hpp>
#include <cotag/sdk/tagger.hpp>
#include <cstdint>
#include <optional>

namespace cotag::sdk {

// With span tags the list only lends evidence, since the words of a name also occur outside it.
class Lexicon {
 public:
  Lexicon() = default;

  Lexicon(const std::optional<Sentences>& entries, const Tags& tags) : restricts_(!tags.are_spans()) {
    if (!entries) return;
    for (uint32_t token = 0; token < entries->token_count(); ++token) {
      const Tag tag = entries->tags()[token];
      const uint64_t word = stable_hash(entries->spelling(entries->words()[token]));
      if (tag < tags.size() && listed_[word].of(tag) == 0) listed_.add(word, tag, 1);
    }
  }

  // A tag that the user's own sentences give a listed word is allowed too. A sign of -1 takes them back.
  void extend(const Sentences& text, double sign = 1) {
    for (uint32_t sentence = 0; restricts_ && !listed_.empty() && sentence < text.size(); ++sentence) {
      if (text.origin(sentence) != COTAG_ORIGIN_GOLD || !(text.weight(sentence) > 0)) continue;
      for (uint32_t token = text.start(sentence); token < text.start(sentence + 1); ++token) {
        const uint64_t word = stable_hash(text.spelling(text.words()[token]));
        if (text.tags()[token] != no_tag && !listed_[word].empty()) listed_.add(word, text.tags()[token], sign);
      }
    }
  }

  bool empty() const { return listed_.empty(); }
  bool restricts() const { return restricts_; }
  // By the word's stable_hash. Only the tags mean anything, not their counts.
  CountRow operator[](uint64_t word) const { return listed_[word]; }

  void save(PayloadWriter& out) const { listed_.save(out); }
  static Lexicon load(PayloadReader& in, const Tags& tags) {
    Lexicon lexicon(std::nullopt, tags);
    lexicon.listed_ = TagCounts::load(in, tags.size());
    return lexicon;
  }

 private:
  TagCounts listed_;
  bool restricts_ = false;
};

}  // namespace cotag::sdk

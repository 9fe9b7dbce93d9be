// A word that is a name in one place of a document is likely to be the same name in the others.
#pragma once

#include <cotag/sdk/key_index.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "plugins/taggers/crf/decoder.hpp"

namespace cotag::crf {

// How likely each word of a text is to be in a name of each type, before it has heard from its other mentions.
class Mentions {
 public:
  Mentions(const Sentences& text, const Tags& tags)
      : text_(text), tags_(tags), types_(tags.span_type_count()), own_(size_t{text.token_count()} * types_) {}

  // From an open decoder. Sentences may be noted in parallel.
  void note(Decoder& decoder, uint32_t sentence);
  // After all are noted.
  void pool_by_document(const TypeEntries& entries);
  // Gives each word of an open decoder the votes of its other mentions, `strength` nats at most.
  void vote(Decoder& decoder, uint32_t sentence, float strength) const;

 private:
  Sentences text_;
  Tags tags_;
  size_t types_;
  std::vector<float> own_;        // [token][type]
  std::vector<uint32_t> groups_;  // of each token: the same word in the same document
  std::vector<float> sums_;       // [group][type]
  std::vector<float> sizes_;      // of each group
};

}  // namespace cotag::crf

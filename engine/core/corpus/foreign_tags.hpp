// The words of a corpus whose tag a tagset lacks.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/core/corpus/corpus.hpp"

namespace cotag {

struct ForeignTags {
  uint32_t words = 0;
  std::string_view first;  // lasts as long as the corpus
};

inline ForeignTags foreign_tags(const Corpus& corpus, const Tagset& tagset) {
  ForeignTags found;
  for (uint32_t token = 0; token < corpus.token_count(); ++token) {
    const std::string_view tag = corpus.tag_name(token);
    if (!tag.empty() && tagset.find(tag) == no_tag && found.words++ == 0) found.first = tag;
  }
  return found;
}

}  // namespace cotag

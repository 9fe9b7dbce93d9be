#include "plugins/taggers/crf/mentions.hpp"

namespace cotag::crf {

void Mentions::note(Decoder& decoder, uint32_t sentence) {
  std::vector<float> marginals(size_t{text_.length(sentence)} * tags_.size());
  decoder.marginals(chain_of(text_, sentence), decoder.tables().voting, marginals.data());
  for (size_t at = 0; at < text_.length(sentence); ++at) {
    for (Tag tag = 0; tag < tags_.size(); ++tag) {
      if (tags_.role(tag) == COTAG_SPAN_OUTSIDE) continue;
      own_[(text_.start(sentence) + at) * types_ + tags_.span_type(tag)] += marginals[at * tags_.size() + tag];
    }
  }
}

void Mentions::pool_by_document(const TypeEntries& entries) {
  for (uint32_t document = 0; document < text_.document_count(); ++document) {
    KeyIndex words;
    const size_t first_group = sizes_.size();
    const size_t end = text_.start(text_.document_start(document + 1));
    for (size_t token = text_.start(text_.document_start(document)); token < end; ++token) {
      const size_t group = first_group + words.intern(entries[text_.words()[token]].signs.folded);
      sizes_.resize(first_group + words.size());
      sums_.resize(sizes_.size() * types_);
      groups_.push_back(static_cast<uint32_t>(group));
      ++sizes_[group];
      for (size_t type = 0; type < types_; ++type) sums_[group * types_ + type] += own_[token * types_ + type];
    }
  }
}

void Mentions::vote(Decoder& decoder, uint32_t sentence, float strength) const {
  for (uint32_t at = 0; at < text_.length(sentence); ++at) {
    const uint32_t token = text_.start(sentence) + at;
    const size_t group = groups_[token];
    for (Tag tag = 0; sizes_[group] > 1 && tag < tags_.size(); ++tag) {
      if (tags_.role(tag) == COTAG_SPAN_OUTSIDE) continue;
      const size_t type = tags_.span_type(tag);
      const float others = sums_[group * types_ + type] - own_[token * types_ + type];
      decoder.add_to_score(token, tag, strength * others / sizes_[group]);
    }
  }
}

}  // namespace cotag::crf

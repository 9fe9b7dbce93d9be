// Tags users' text with a tagger, batch after batch, in the user's own tags.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/corpus/punctuation.hpp"
#include "engine/core/host/tagger.hpp"

namespace cotag {

struct LabelOptions {
  bool confidence = false;
  uint32_t nbest = 0;
  bool keep_tags = false;
  bool keep_morphemes = false;  // and their glosses, even without `keep_tags`
};

// What a tagger says of a corpus.
struct Tagging {
  const Tagset* tagset = nullptr;
  std::vector<Tag> tags;
  std::vector<float> confidences;  // none, or one a word
  sdk::NBest nbest;                // n is 0 when not asked for
};

// For one thread. It remembers its work on each word type, up to a bound.
class Labeller {
 public:
  Labeller(Runtime runtime, Tagger tagger, const LabelOptions& options = {});

  // Taggings point to this.
  const Tagset& tagset() const { return user_tags_.tagset(); }
  Tagging label(const Corpus& corpus);
  // Refuses a tag that is to be kept and that the model lacks, as label does.
  void check_held(std::string_view tag, const std::function<std::string()>& place) const;

  // For a caller that makes its own units: an empty corpus to fill, and its tags. With `keep_tags`, those that
  // it has are held.
  Corpus new_batch();
  Tagging predict(Corpus& batch);
  bool has_marginals() const { return tagger_.plugin().has(COTAG_EXTENSION_MARGINALS); }
  // Of a batch that has been predicted, or of a part of it: a row for each word.
  std::vector<float> marginals(const Corpus& batch) const;

 private:
  Tagger::Batch request(const Corpus& batch) const;

  Runtime runtime_;
  Tagger tagger_;
  LabelOptions options_;
  UserTags user_tags_;
  Corpus ids_;
  Memo memo_;
};

}  // namespace cotag

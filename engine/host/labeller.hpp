// Tags users' text with a tagger, batch after batch, in the user's own tags.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "engine/corpus/punctuation.hpp"
#include "engine/formats/stream/writer.hpp"
#include "engine/host/tagger.hpp"

namespace cotag {

struct LabelOptions {
  bool confidence = false;
  uint32_t nbest = 0;
  bool keep_tags = false;
};

// For one thread. It remembers its work on each word type, up to a bound.
class Labeller {
 public:
  Labeller(Runtime runtime, Tagger tagger, const LabelOptions& options = {});

  // Predictions point to this.
  const Tagset& tagset() const { return user_tags_.tagset(); }

  // `source` names the passage's file in messages.
  Prediction label(const Passage& passage, const std::string& source);
  Prediction label(const Corpus& corpus);
  // Refuses a tag that is to be kept and that the model lacks, as label does.
  void check_held(const Passage& passage, const std::string& source) const;

  // For a caller that makes its own units: an empty corpus to fill, and its tags. With `keep_tags`, those that
  // it has are held.
  Corpus new_batch();
  Prediction predict(Corpus& batch);

 private:
  void check_held(std::string_view tag, const std::function<std::string()>& place) const;

  Runtime runtime_;
  Tagger tagger_;
  LabelOptions options_;
  UserTags user_tags_;
  Corpus ids_;
  Memo memo_;
};

}  // namespace cotag

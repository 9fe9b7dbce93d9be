// Wang, Huang and Harper give each punctuation mark a tag of its own while training. Such a tag is named
// "PUNCT<tab>,": no user's tag has a tab in it, so the name alone leads back to the user's.
#pragma once

#include <cotag/sdk/predictions.hpp>
#include <string>
#include <vector>

#include "engine/core/corpus/corpus.hpp"

namespace cotag {

// The further tags for the marks that these sentences have more than once.
std::vector<std::string> punctuation_tags(const Corpus& labelled);

// Gives each mark its own tag where the tagset has one. The corpus has the tagset's ids.
void split_punctuation(Corpus& corpus, const Tagset& tagset);

// From a model's tags to the user's.
class UserTags {
 public:
  explicit UserTags(const Tagset& model_tagset);

  const Tagset& tagset() const { return tagset_; }
  Tag of(Tag model_tag) const { return model_tag == no_tag ? no_tag : user_tags_[model_tag]; }
  void restore(std::vector<Tag>& tags) const;
  // Sequences that become the same are one, with the sum of their probabilities.
  void restore(const Sentences& text, sdk::NBest& best) const;
  // Rows of probabilities over the model's tags become rows over the user's.
  void restore(std::vector<float>& marginals) const;

 private:
  Tagset tagset_;
  std::vector<Tag> user_tags_;
};

}  // namespace cotag

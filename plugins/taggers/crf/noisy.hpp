// Learning from noisy sentences without letting their number drown the user's few labels.
#pragma once

#include <cotag/sdk/key_index.hpp>
#include <vector>

#include "plugins/taggers/crf/weights.hpp"

namespace cotag::crf {

// Noisy tags, as from projection, say much about words and little about context, and they err in the same way
// again and again. So at most a light sample of them is trained on. Each word's noisy tags then give that word
// a lead, by what the gold words show such tags to mean.
class NoisyData {
 public:
  NoisyData(Host host, const Tags& tags, const Sentences& labelled);

  // All that is not noisy, and the sample. Lasts as long as this does.
  Sentences to_train_on() const;
  void add_leads(Weights& weights) const;

 private:
  void count_tags(Host host);
  double sample_need() const;
  void sample(double share, double weight);
  std::vector<double> meanings() const;

  Tags tags_;
  Sentences labelled_;
  std::vector<float> weights_;  // of each sentence; none when no sentence is noisy
  KeyIndex words_;              // the hashes of folded words
  TagCounts gold_;              // both by that hash
  TagCounts noisy_;
};

}  // namespace cotag::crf

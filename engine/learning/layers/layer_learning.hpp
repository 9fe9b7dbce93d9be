// All layers of a run but the one that its own rounds grow.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/learning/layers/layer_summary.hpp"
#include "engine/learning/layers/word_learning.hpp"

namespace cotag {

class LayerLearner {
 public:
  // Before the run. It learns the sentences and words, splits the raw text among the inputs by them, and gives
  // the inputs what the kind of the run's own layer adds to them.
  LayerLearner(const Runtime& runtime, Registry& registry, const Settings& settings, Inputs& inputs,
               bool learns_words);

  // Those that have split the pool; none where it is not raw.
  Layers pool_splitters() const { return has_raw_pool_ ? splitting_ : Layers(); }
  // Gives the model every layer, of which the run's own has no tagger yet.
  void learn(const Runtime& runtime, const Material& material, const Derived& derived, Model& model) const;
  // After a run with teachers: learns the later layers again, with the sentences that those have labelled.
  void teach(const Runtime& runtime, const Material& material, const Derived& derived, const Corpus& taught,
             Model& model) const;
  // With `estimates`, it also trains every layer again on parts of the seed.
  LayerSummary summarize(const Runtime& runtime, const Material& material, const Derived& derived,
                         const Model& model, bool estimates) const;

 private:
  // `layers` has the run's own, which gets a tagger here if the seed has gaps in it.
  void add_later_layers(const Runtime& runtime, const Material& material, const Derived& derived,
                        Layers& layers, bool with_rounds, const Corpus* taught = nullptr) const;
  Layer first_training(const Runtime& runtime, const Material& material, const Derived& derived) const;

  LayerGrower grower_;
  std::vector<LayerSpec> plan_;
  Corpus listed_forms_;
  std::string habits_;
  bool has_raw_pool_;
  bool splits_by_seed_;  // so that the folds of the words are folds of the seed
  std::optional<WordLearner> words_;
  LearnedSentences sentences_;
  Layers splitting_;
};

}  // namespace cotag

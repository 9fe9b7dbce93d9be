// Learns how the seed splits raw text, where that beats the rules.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/learning/eval/text_score.hpp"
#include "engine/learning/layers/layer_growing.hpp"
#include "engine/learning/layers/sentence_learning.hpp"
#include "engine/learning/layers/word_examples.hpp"

namespace cotag {

class WordLearner {
 public:
  // A part of the seed that was held out, and what the rest gave.
  struct Fold {
    std::vector<uint32_t> held_out;  // sentences of the seed
    std::vector<uint32_t> rest;
    Document by_rules;  // the text of those held out
    Document split;     // the same as the layers that are kept would split it
  };

  // Takes the seeds, pools and lexicon of the inputs.
  WordLearner(const Runtime& runtime, LayerGrower grower, const Inputs& inputs);

  // Cross-validates, and says whether any layer beats the rules.
  bool try_out(const Runtime& runtime);
  // The same, and learns those layers.
  Layers learn(const Runtime& runtime);
  // The expansions are learned before there are word vectors, which need them, and again when there are.
  void refine(const Runtime& runtime, Layers& layers, const std::shared_ptr<const WordVectors>& vectors) const;

  // Where its sentences end.
  LearnedSentences learn_sentences(const Runtime& runtime, const Inputs& inputs) const {
    return cotag::learn_sentences(runtime, grower_, seed_, written_, inputs);
  }

  // Empty when the seed is too small.
  const std::vector<Fold>& folds() const { return folds_; }
  // Word F1 on what was held out.
  std::optional<double> score_of_rules() const;
  // The same as the layers that are kept split it.
  Tally held_out_words() const;
  // The gold side of a fold's sentences, as they are written.
  Document gold_of(const Fold& fold) const;

 private:
  // How much is learned: nothing, the expansions of the rules' words, or boundaries too.
  enum Depth : uint8_t { rules, expansions, boundaries };

  Habits habits_of(const std::vector<uint32_t>& sentences) const;
  WordExamples examples_of(const std::vector<uint32_t>& sentences, Depth depth) const;
  Layer grow_expansions(const Runtime& runtime, const WordExamples& examples,
                        const std::shared_ptr<const WordVectors>& vectors) const;
  Layers train(const Runtime& runtime, const std::vector<uint32_t>& sentences, Depth depth,
               bool with_rounds) const;
  void cut_pool_and_lexicon(const Inputs& inputs);
  void make_folds();
  Depth choose_depth(const Runtime& runtime);

  LayerGrower grower_;
  std::string habits_;
  Corpus seed_;
  std::vector<WrittenSentence> written_;
  Joints joints_;
  Corpus pool_;  // of atoms
  Corpus lexicon_;
  std::vector<Fold> folds_;
  Tally by_rules_;
  Depth depth_ = rules;
};

}  // namespace cotag

// A model at work on text, layer by layer.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/core/layers/boundaries/word_finder.hpp"
#include "engine/core/layers/kind.hpp"
#include "engine/core/layers/morphemes/morphemes.hpp"
#include "engine/core/layers/unit_ids.hpp"

namespace cotag {

// "use", "confidence", "nbest" and "keep-tags".
std::vector<OptionSpec> annotator_options();
LabelOptions label_options(const Options& options);

// What a layer reads, among the document's guesses. `blanks` keeps stand-ins for
// those that it lacks.
LayerInput input_of(const LayerSpec& layer, const Document& document, std::deque<Annotation>& blanks);

// For one thread. It remembers its work on each word type, up to a bound.
class Annotator {
 public:
  // `options` ask for the n best of the run's own layer, and `use` names one of its taggers.
  Annotator(const Runtime& runtime, const Model& model, const LabelOptions& options = {},
            const std::string& use = "");

  // Splits raw text into words as the model does, in place, and annotates them.
  void annotate(Document& document);
  // Gives the words, as they are, a guess in each layer that is written. A caller that has tagged them itself
  // for the run's own layer hands that in.
  void annotate_words(Document& document, const Tagging* own = nullptr);
  // Refuses tags that are to be kept and that the model lacks, as annotating does.
  void check_held(const Document& document) const;

  // Whether a later layer may change the tags that the run's own tagger gives, so that the two agree.
  bool revises_own() const;

  WordFinder& words() { return words_; }
  // Of the run's own layer.
  Labeller& labeller() { return stages_[0].labeller; }

 private:
  struct Stage {
    Layer layer;
    Labeller labeller;
    UnitIds ids;
    Corpus units;  // of the document in hand
  };

  Corpus units_of(Stage& stage, const LayerInput& input);
  Annotation guess(Stage& stage, const Document& document, const Tagging* given);
  void allow_for_wrong_classes(Document& document);

  LabelOptions options_;
  bool keeps_;
  std::optional<Analyser> analyser_;
  WordFinder words_;
  std::vector<Stage> stages_;
  std::vector<uint64_t> word_hashes_;  // of the document in hand, once a stage needs them
};

// The values that the first written layer can have; none when they are not a closed set.
Tagset written_tagset(const Model& model);

}  // namespace cotag

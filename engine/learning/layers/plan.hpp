// Which layers a run learns, and what its labels say in them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/core/layers/kind.hpp"

namespace cotag {

// As --layers gives it. A kind that it does not say is empty.
struct LayerChoice {
  static LayerChoice parse(const std::string& text);
  bool empty() const { return named.empty() && !all; }
  // For ReadOptions::layers.
  std::vector<std::string> names() const;

  std::vector<LayerSpec> named;
  bool all = false;
};

// In any case of letters; null when there is none.
const LayerSpec* find_named(const std::vector<LayerSpec>& layers, const std::string& name);

// The layers that these have labels of, the well-known ones first, and those of the choice that they lack with
// no kind. With `all`, a note tells of each column that is passed over.
std::vector<LayerSpec> layers_offered(const Runtime& runtime, std::span<const Corpus> seeds,
                                      const LayerChoice& choice);

// Features and lemmas are learned on word classes, so those are learned too, and not written unless they are
// asked for. Without a choice, it is the seeds' tags alone.
std::vector<LayerSpec> plan_layers(const Runtime& runtime, const LayerChoice& choice,
                                   std::span<const Corpus> seeds);

// Says what each reads of those before it.
void link_layers(std::vector<LayerSpec>& layers);

// A tagger's tags for these values. The rarest become unknown where there are too many for it.
Annotation encode(const LayerSpec& layer, const LayerInput& input, const Annotation& values);

// Gives the corpus the first of the layers as its tags, and its sources the values of each.
void settle_labels(std::span<const LayerSpec> layers, Corpus& corpus);

}  // namespace cotag

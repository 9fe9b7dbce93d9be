// Which layers a run learns.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/layers/codec.hpp"

namespace cotag {

struct LayerPlan {
  struct Later {
    const Codec* codec;
    bool shown = true;
  };

  // The layer whose tags the seeds are read with; empty for the tags that they have of themselves.
  std::string first;
  bool first_shown = true;
  std::vector<Later> later;
};

// The layers that `--layers` names, in their order, and empty for `all`. Refuses a name that is none.
std::vector<const Codec*> layers_named(const std::string& names);
// The layers that any of the seeds has values for.
std::vector<const Codec*> layers_offered(const std::vector<Corpus>& seeds);

// Whether --column names features or lemmas, which are layers and no plain tags.
bool is_derived_layer(std::string_view column);
// Makes the tags those of a layer, where the input has a column for it.
void take_tags_from(const std::string& layer, Corpus& corpus);
void take_tags_from(const std::string& layer, Passage& passage);

// Features and lemmas are learned on parts of speech, so those are learned too, and not written unless they are
// asked for. Gives the seeds and `dev` the tags of the first layer.
LayerPlan plan_layers(const Runtime& runtime, const std::string& names, std::vector<Corpus>& seeds,
                      Corpus& dev);

}  // namespace cotag

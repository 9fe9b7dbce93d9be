// What held-out parts of the seed say of the words, and of each layer.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "engine/learning/eval/text_score.hpp"

namespace cotag {

struct LayerSummary {
  // In points of the first layer's score; nothing when it was not measured.
  std::optional<double> splitting_cost() const;

  bool pool_is_raw = false;
  std::vector<LayerSpec> layers;  // that the model writes
  bool has_own_estimate = true;   // the estimate of the run is that of the first of them
  bool words_learned = false;     // else the rules split raw text
  std::optional<double> rules;    // their word F1
  Tally splitting;                // the words, as the model splits
  TextScore on_words;             // no layers when they were not measured
  TextScore from_text;
  // Sentence F1 on what was held out. The layer has one only if it is kept.
  std::optional<double> sentences_by_rules;
  std::optional<double> sentences_by_layer;
};

// The summary's keys on splitting and on layers. `fair` is whether the seed can speak for new text.
nlohmann::ordered_json to_json(const LayerSummary& summary, bool fair);
std::string in_words(const LayerSummary& summary, bool fair);

}  // namespace cotag

// A word as morphemes, each with a gloss and perhaps a category. One tagger gives all three lines.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/core/host/analyser.hpp"
#include "engine/core/host/labeller.hpp"
#include "engine/core/model/model.hpp"

namespace cotag {

// What --nbest adds: a word's analyses after the best.
inline constexpr std::string_view alternatives_layer = "alternatives";

// A guess for each of `morpheme_layers`, and after those the alternatives.
std::vector<Annotation> guess_morphemes(Analyser& analyser, const Document& document,
                                        const LabelOptions& options);

// Refuses a model that has no morphemes.
Analyser analyser_of(const Runtime& runtime, const Model& model);

// Up to `n` for each word of the document, the likeliest first. See Analyser::analyse.
std::vector<std::vector<WordAnalysis>> analyses_of(Analyser& analyser, const Document& document, uint32_t n,
                                                   bool keeps_labels);

}  // namespace cotag

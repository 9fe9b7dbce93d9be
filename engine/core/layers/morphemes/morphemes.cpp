#include "engine/core/layers/morphemes/morphemes.hpp"

#include <algorithm>
#include <cotag/sdk/morphemes.hpp>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/layers/kind.hpp"

namespace cotag {
namespace {

// Only their well-known names make such layers.
bool fits_morphemes(const Document& /*document*/, const Annotation& /*labels*/) { return false; }

void settle_morphemes(const Document& /*document*/, Annotation& labels) {
  for (const std::string_view blank : {no_value, sdk::unknown_item})
    std::replace(labels.ids.begin(), labels.ids.end(), labels.names.find(blank), 0U);
}

// The analyses are no closed set, and reach the tagger beside its one tag. A gloss alone is an analysis too.
Annotation encode_morphemes(const LayerInput& input, const Annotation& values) {
  const Annotation* glosses = input.document.labels(morpheme_layers[gloss_line]);
  Annotation tags;
  for (size_t word = 0; word < input.document.words.size(); ++word) {
    if (!values[word].empty() || (glosses != nullptr && !(*glosses)[word].empty()))
      tags.set(word, COTAG_ANALYSED_TAG);
  }
  return tags;
}

void decode_morphemes(const LayerInput& /*input*/, const Sentences& /*units*/, const Tagging& /*tagging*/,
                      Annotation& /*values*/) {}

// What a person has finished comes back byte for byte.
void restore_labels(const Annotation& labels, Annotation& guesses) {
  for (size_t word = 0; word < labels.ids.size(); ++word) {
    if (labels[word].empty() || labels[word] == no_value || sdk::has_open_item(labels[word])) continue;
    guesses.set(word, labels[word]);
    if (!guesses.confidences.empty()) guesses.confidences[word] = 1;
  }
}

}  // namespace

extern const Kind morphemes_kind{.name = kinds::morphemes,
                                 .fits = fits_morphemes,
                                 .settle = settle_morphemes,
                                 .encode = encode_morphemes,
                                 .decode = decode_morphemes};

std::vector<Annotation> guess_morphemes(Analyser& analyser, const Document& document,
                                        const LabelOptions& options) {
  const bool keeps = options.keep_tags || options.keep_morphemes;
  std::vector<Annotation> lines;
  for (const std::string_view name : morpheme_layers) lines.emplace_back(std::string(name));
  Annotation others{std::string(alternatives_layer)};
  std::vector<float> confidences(document.words.size(), 1);
  std::vector<uint8_t> stems(document.words.size());
  size_t last = document.words.size();
  analyser.analyse(document, keeps, std::max(1U, options.nbest), [&](uint32_t word, const WordAnalysis& each) {
    if (std::exchange(last, word) == word) {
      return others.set(word, fmt::format("{}{}{} {} {:.4f}", others[word], others[word].empty() ? "" : "; ",
                                          each.lines[morpheme_line], each.lines[gloss_line], each.probability));
    }
    for (size_t line = 0; line < lines.size(); ++line) lines[line].set(word, each.lines.at(line));
    confidences[word] = each.probability;
    stems[word] = static_cast<uint8_t>(each.stem);
  });
  for (Annotation& line : lines) {
    line.ids.resize(document.words.size());
    line.stems = stems;
    if (options.confidence) line.confidences = confidences;
    if (const Annotation* labels = document.labels(line.name); keeps && labels != nullptr)
      restore_labels(*labels, line);
  }
  others.ids.resize(document.words.size());
  lines.push_back(std::move(others));
  return lines;
}

Analyser analyser_of(const Runtime& runtime, const Model& model) {
  const Layer* layer = find_layer(model.layers, morpheme_layers[morpheme_line]);
  if (layer == nullptr || layer->kind != kinds::morphemes)
    fail(Fault::usage, "the model has no morphemes. Make one with --layers morphemes,gloss.");
  return {runtime, layer->tagger()};
}

std::vector<std::vector<WordAnalysis>> analyses_of(Analyser& analyser, const Document& document, uint32_t n,
                                                   bool keeps_labels) {
  std::vector<std::vector<WordAnalysis>> all(document.words.size());
  analyser.analyse(document, keeps_labels, n,
                   [&](uint32_t word, WordAnalysis each) { all[word].push_back(std::move(each)); });
  return all;
}

}  // namespace cotag

#include "engine/tools/labelling/analyses.hpp"

#include <algorithm>
#include <cotag/sdk/morphemes.hpp>
#include <string>
#include <vector>

#include "engine/core/layers/morphemes/morphemes.hpp"

namespace cotag::labelling {
namespace {

constexpr uint32_t most_analyses = 6;
constexpr size_t most_known_glosses = 8;

// They keep to the labels of the first so many lines.
std::vector<std::vector<WordAnalysis>> analyses_keeping(Analyser& analyser, Sentence sentence, size_t lines) {
  for (Word& word : sentence.words) {
    for (size_t line = lines; line < morpheme_layers.size(); ++line)
      word.labels.erase(std::string(morpheme_layers.at(line)));
  }
  Document document;
  sentence.append_to(document);
  return analyses_of(analyser, document, most_analyses, true);
}

void add_known_glosses(const Analyser& analyser, Question& question) {
  const auto list = [&](std::string_view cut) {
    for (const sdk::Item& item : sdk::items_of(cut)) question.glosses[std::string(item.text)];
  };
  for (size_t at = 0; at < question.analyses.size(); ++at) {
    list(question.sentence.words[at].label(std::string(morpheme_layers[morpheme_line])));
    for (const WordAnalysis& each : question.analyses[at]) list(each.lines[morpheme_line]);
  }
  for (const LearnedMorpheme& morpheme : analyser.morphemes()) {
    const std::string& gloss = morpheme.lines[gloss_line];
    for (const sdk::Item& bare : sdk::items_of(morpheme.lines[morpheme_line])) {
      const auto found = question.glosses.find(std::string(bare.text));
      if (bare.text.empty() || gloss.empty() || found == question.glosses.end()) continue;
      if (found->second.size() < most_known_glosses && std::ranges::count(found->second, gloss) == 0)
        found->second.push_back(gloss);
    }
  }
  std::erase_if(question.glosses, [](const auto& entry) { return entry.second.empty(); });
}

}  // namespace

void take_given_lines(const Corpus::Source& source, Sentence& sentence) {
  const uint32_t first = source.document->sentence_starts[source.sentence];
  if (source.document->sentence_starts[source.sentence + 1] - first != sentence.words.size()) return;
  for (const std::string_view line : morpheme_layers) {
    const Annotation* given = source.document->labels(std::string(line));
    for (uint32_t at = 0; given != nullptr && at < sentence.words.size(); ++at) {
      const std::string_view value = (*given)[first + at];
      if (!value.empty() && value != no_value && !sdk::has_open_item(value))
        sentence.words[at].labels.emplace(line, value);
    }
  }
}

void add_analyses(const Runtime& runtime, const Model& model, Question& question) {
  if (find_layer(model.layers, morpheme_layers[morpheme_line]) == nullptr) return;
  Analyser analyser = analyser_of(runtime, model);
  std::vector<Word>& words = question.sentence.words;
  question.analyses = analyses_keeping(analyser, question.sentence, 1);
  const auto others = analyses_keeping(analyser, question.sentence, 0);
  for (size_t at = 0; at < words.size(); ++at) {
    std::vector<WordAnalysis>& own = question.analyses[at];
    for (size_t line = 0; !own.empty() && line < morpheme_layers.size(); ++line) {
      const std::string name(morpheme_layers.at(line));
      words[at].guesses.erase(name);
      if (!own[0].lines.at(line).empty()) words[at].guesses[name] = {own[0].lines.at(line), own[0].probability};
    }
    for (const WordAnalysis& other : others[at]) {
      if (own.size() < most_analyses && std::ranges::count(own, other.lines, &WordAnalysis::lines) == 0)
        own.push_back(other);
    }
  }
  add_known_glosses(analyser, question);
}

}  // namespace cotag::labelling

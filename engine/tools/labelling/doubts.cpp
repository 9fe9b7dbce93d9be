#include "engine/tools/labelling/doubts.hpp"

#include <algorithm>
#include <cotag/sdk/morphemes.hpp>
#include <utility>

namespace cotag::labelling {
namespace {

// A label is doubted when the tagger thinks another more likely than all the rest together.
constexpr float doubting_confidence = 0.5F;

}  // namespace

Doubter::Doubter(const Resources& resources, std::shared_ptr<const Labels> labels,
                 std::shared_ptr<const WordVectors> vectors)
    : resources_(resources),
      labels_(std::move(labels)),
      vectors_(std::move(vectors)),
      folds_(*labels_, resources.random_seed),
      doubts_{labels_->change, labels_->count()} {}

void Doubter::compare(const Answer& answer, const Sentence& guessed, const LayerSpec& layer) {
  const LayerTags& tags = *labels_->layer(layer.name);
  const auto differs = [&](uint32_t at, const std::string& name) {
    const auto guess = guessed.words[at].guesses.find(name);
    const std::string& label = answer.words[at].label(name);
    return !label.empty() && guess != guessed.words[at].guesses.end() &&
           tags.tag_of(label) != tags.tag_of(guess->second.value);
  };
  // That the tagger does not know a morpheme says nothing against its gloss.
  const auto is_unknown = [&](uint32_t at) {
    const auto gloss = guessed.words[at].guesses.find(std::string(morpheme_layers[gloss_line]));
    return tags.has_morphemes() && gloss != guessed.words[at].guesses.end() &&
           sdk::has_open_item(gloss->second.value);
  };
  bool follows_doubt = false;
  for (uint32_t at = 0; at < answer.words.size(); ++at) {
    // A lemma that was guessed for another class says nothing against the person's.
    const bool doubted = differs(at, layer.name) && !is_unknown(at) &&
                         guessed.words[at].guesses.at(layer.name).confidence > doubting_confidence &&
                         (layer.reads.empty() || !differs(at, layer.reads[0]));
    // A name is one doubt, however many words it has.
    if (doubted && !(follows_doubt && tags.has_spans()))
      doubts_.all.push_back({answer.id, at, layer.name, answer.words[at].label(layer.name),
                             guessed.words[at].guesses.at(layer.name)});
    follows_doubt = doubted;
  }
}

std::optional<Doubts> Doubter::step() {
  Answers held;
  Answers rest;
  for (size_t at = 0; at < folds_.answers.size(); ++at)
    (folds_.numbers[at] == fold_ ? held : rest).push_back(folds_.answers[at]);
  if (const auto model =
          held.empty() ? nullptr : train(resources_, *labels_, rest, Training::all_layers, vectors_)) {
    Document document;
    for (const auto& answer : held) answer->append_to(document);
    const std::vector<Question> guessed =
        annotate(resources_.runtime.silent(), {.first = {model}, .later = {model}}, std::move(document));
    for (const LayerSpec& layer : labels_->plan()) {
      for (size_t at = 0; at < held.size(); ++at) compare(*held[at], guessed[at].sentence, layer);
    }
  }
  if (++fold_ < fold_count) return std::nullopt;
  std::stable_sort(doubts_.all.begin(), doubts_.all.end(), [](const auto& one, const auto& other) {
    return one.guess.confidence > other.guess.confidence;
  });
  return std::move(doubts_);
}

}  // namespace cotag::labelling

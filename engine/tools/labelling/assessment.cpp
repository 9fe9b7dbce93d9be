#include "engine/tools/labelling/assessment.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/core/host/labeller.hpp"
#include "engine/learning/eval/folds.hpp"

namespace cotag::labelling {
namespace {

constexpr uint32_t fold_count = 5;
constexpr size_t most_stages = 5;
// A tagger from fewer labels says nothing about the trend.
constexpr size_t fewest_stage_labels = 40;
// In points. Doubling the labels for less than this is seldom worth a person's time.
constexpr double worthwhile_gain = 1;
// A label is doubted when the tagger thinks another more likely than all the rest together.
constexpr float doubting_confidence = 0.5F;

Verdict verdict_on(const Interval& gain) {
  if (gain.low > 0 && gain.value >= worthwhile_gain) return Verdict::pays;
  return gain.value < worthwhile_gain && gain.high < 2 * worthwhile_gain ? Verdict::levelled : Verdict::unclear;
}

}  // namespace

Assessor::Assessor(const Resources& resources, std::shared_ptr<const Labels> labels,
                   std::shared_ptr<const WordVectors> vectors)
    : resources_(resources), labels_(std::move(labels)), vectors_(std::move(vectors)) {
  const std::string& layer = labels_->first_layer();
  std::vector<size_t> labels_before{0};
  // The drawn sentences are dealt apart from the others, so that each fold has its share of them.
  std::array<Answers, 2> groups;
  std::array<std::vector<size_t>, 2> places;
  for (const auto& answer : labels_->answers) {
    if (answer->label_count(layer) == 0) continue;
    groups[answer->is_drawn() ? 1 : 0].push_back(answer);
    places[answer->is_drawn() ? 1 : 0].push_back(answers_.size());
    answers_.push_back(answer);
    labels_before.push_back(labels_before.back() + answer->label_count(layer));
    for (const Word& word : answer->words)
      drawn_words_ += word.asked == Asked::at_random && word.labels.contains(layer) ? 1 : 0;
  }
  folds_.resize(answers_.size());
  for (const size_t group : {0, 1}) {
    for (const auto [sentence, fold] :
         deal_folds(corpus_of(groups[group], layer).view(), fold_count, resources.random_seed))
      folds_[places[group][sentence]] = fold;
  }
  stages_.push_back({answers_.size(), labels_before.back()});
  while (groups[1].size() >= fold_count && stages_.size() < most_stages) {
    const auto half =
        std::upper_bound(labels_before.begin(), labels_before.end(), stages_.back().labels / 2) - 1;
    if (*half < fewest_stage_labels) break;
    stages_.push_back({static_cast<size_t>(half - labels_before.begin()), *half});
  }
}

void Assessor::note_doubts(const Answer& answer, const Tagset& tagset, const Tag* tags,
                           const float* confidences) {
  const LayerTags& layer = labels_->layers[0];
  bool follows_doubt = false;
  for (uint32_t at = 0; at < answer.words.size(); ++at) {
    const std::string& label = answer.words[at].label(layer.name);
    const std::string_view guess = tagset.name(tags[at]);
    const bool doubted =
        !label.empty() && layer.tag_of(label) != layer.tag_of(guess) && confidences[at] > doubting_confidence;
    // A name is one doubt, however many words it has.
    if (doubted && !(follows_doubt && layer.has_spans()))
      doubts_.push_back({answer.id, at, label, std::string(guess), confidences[at]});
    follows_doubt = doubted;
  }
}

void Assessor::hold_out(Stage& stage, uint32_t fold) {
  const std::string& layer = labels_->first_layer();
  const bool has_all = &stage == stages_.data();
  Answers rest;
  Answers held;
  Corpus text;
  Corpus gold;
  for (size_t at = 0; at < answers_.size(); ++at) {
    const Answer& answer = *answers_[at];
    if (folds_[at] != fold && at < stage.sentences) rest.push_back(answers_[at]);
    if (folds_[at] != fold || !(has_all || answer.is_drawn())) continue;
    held.push_back(answers_[at]);
    for (const Word& word : answer.words) {
      text.add_word(word.form);
      gold.add_word(word.form, word.asked == Asked::at_random ? word.label(layer) : "");
    }
    text.end_sentence();
    gold.end_sentence();
  }
  if (held.empty()) return;
  const auto model = train(resources_, *labels_, rest, Training::first_layer, vectors_);
  stage.complete = stage.complete && model;
  if (!model) return;
  const Runtime runtime = resources_.runtime.silent();
  Labeller labeller(runtime, model->tagger(), {.confidence = true});
  const Tagging prediction = labeller.label(text);
  const Evaluation evaluation = evaluate(runtime, gold, labeller.tagset(), prediction.tags);
  for (uint32_t at = 0; at < held.size(); ++at) {
    const uint32_t first = text.view().start(at);
    if (held[at]->is_drawn()) stage.by_sentence.push_back(evaluation.by_sentence.at(at));
    if (has_all)
      note_doubts(*held[at], labeller.tagset(), &prediction.tags[first], &prediction.confidences[first]);
  }
}

Assessment Assessor::conclude() {
  const auto estimate_of = [&](const Stage& stage) {
    return estimate_from(stage.complete ? stage.by_sentence : std::vector<Tally>(), drawn_words_,
                         labels_->first().has_spans());
  };
  Assessment assessment{.change = labels_->change,
                        .labels = stages_[0].labels,
                        .estimate = estimate_of(stages_[0]),
                        .doubts = doubts_};
  std::stable_sort(assessment.doubts.begin(), assessment.doubts.end(),
                   [](const auto& one, const auto& other) { return one.confidence > other.confidence; });
  for (size_t index = 0; index < stages_.size(); ++index) {
    const Estimate estimate = estimate_of(stages_[index]);
    if (estimate.by_sentence.empty()) break;
    assessment.curve.insert(assessment.curve.begin(), {stages_[index].labels, estimate.score});
    if (index == 1) assessment.gain = gain_over(assessment.estimate, estimate);
  }
  if (assessment.gain) assessment.verdict = verdict_on(*assessment.gain);
  // A small sample may show a gain, but never that there is none.
  if (!assessment.estimate.tells() && assessment.verdict != Verdict::pays)
    assessment.verdict = Verdict::too_early;
  return assessment;
}

std::optional<Assessment> Assessor::step() {
  hold_out(stages_[steps_ / fold_count], steps_ % fold_count);
  if (++steps_ < stages_.size() * fold_count) return std::nullopt;
  return conclude();
}

}  // namespace cotag::labelling

#include "engine/tools/labelling/assessment.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <utility>

#include "engine/core/host/labeller.hpp"
#include "engine/learning/eval/folds.hpp"
#include "engine/learning/eval/text_score.hpp"
#include "engine/learning/layers/written.hpp"

namespace cotag::labelling {
namespace {

constexpr size_t most_stages = 5;
// A tagger from fewer labels says nothing about the trend.
constexpr size_t fewest_stage_labels = 40;
// In points. Doubling the labels for less than this is seldom worth a person's time.
constexpr double worthwhile_gain = 1;
// With more labels than this, the drawn ones are held out in fewer folds, so that the work hardly grows.
constexpr size_t most_labels_in_five_folds = 8'000;
// With more than this, the curve has only the two points that the verdict needs.
constexpr size_t most_labels_in_all_stages = 100'000;
// Learning where the words are takes some times as long as learning their tags, and long even from few labels.
constexpr size_t cost_of_splitting = 4;
constexpr size_t most_stages_with_splitting = 3;

Verdict verdict_on(const Interval& gain) {
  if (gain.low > 0 && gain.value >= worthwhile_gain) return Verdict::pays;
  return gain.value < worthwhile_gain && gain.high < 2 * worthwhile_gain ? Verdict::levelled : Verdict::unclear;
}

// Whether all of it was drawn, and the person has confirmed where its words are.
bool is_drawn_text(const Answer& answer) {
  return !answer.tokenized &&
         std::ranges::all_of(answer.words, [](const Word& word) { return word.asked == Asked::at_random; });
}

}  // namespace

Folds::Folds(const Labels& labels, uint64_t random_seed) {
  // The drawn sentences are dealt apart from the others, so that each fold has its share of them.
  std::array<Answers, 2> groups;
  std::array<std::vector<size_t>, 2> places;
  for (const auto& answer : labels.answers) {
    if (answer->label_count(labels.first_layer()) == 0) continue;
    groups[answer->is_drawn() ? 1 : 0].push_back(answer);
    places[answer->is_drawn() ? 1 : 0].push_back(answers.size());
    answers.push_back(answer);
  }
  numbers.resize(answers.size());
  for (const size_t group : {0, 1}) {
    for (const auto [sentence, fold] :
         deal_folds(corpus_of(groups[group], labels.first_layer()).view(), fold_count, random_seed))
      numbers[places[group][sentence]] = fold;
  }
}

Assessor::Assessor(const Resources& resources, std::shared_ptr<const Labels> labels,
                   std::shared_ptr<const WordVectors> vectors)
    : resources_(resources),
      labels_(std::move(labels)),
      vectors_(std::move(vectors)),
      folds_(*labels_, resources.random_seed) {
  const std::string& layer = labels_->first_layer();
  const bool has_raw_text = !raw_sources({&resources.texts.pool, 1}).empty();
  std::vector<size_t> labels_before{0};
  size_t drawn = 0;
  for (const auto& answer : folds_.answers) {
    labels_before.push_back(labels_before.back() + answer->label_count(layer));
    drawn += answer->is_drawn() ? 1 : 0;
    with_splitting_ =
        with_splitting_ || (has_raw_text && labels_->first().is_closed() && is_drawn_text(*answer));
    for (const Word& word : answer->words)
      drawn_words_ += word.asked == Asked::at_random && word.labels.contains(layer) ? 1 : 0;
  }
  const size_t work = labels_before.back() * (with_splitting_ ? cost_of_splitting : 1);
  if (work > most_labels_in_five_folds) spare_trainings(drawn);
  stages_.push_back({folds_.answers.size(), labels_before.back()});
  while (drawn >= fold_count && stages_.size() < (work > most_labels_in_all_stages ? 2
                                                  : with_splitting_                ? most_stages_with_splitting
                                                                                   : most_stages)) {
    const auto half =
        std::upper_bound(labels_before.begin(), labels_before.end(), stages_.back().labels / 2) - 1;
    if (*half < fewest_stage_labels) break;
    stages_.push_back({static_cast<size_t>(half - labels_before.begin()), *half});
  }
}

// One fold of the drawn sentences is held out, with up to a third of all sentences.
void Assessor::spare_trainings(size_t drawn) {
  const size_t room = fold_count * folds_.answers.size() / (3 * std::max<size_t>(drawn, 1));
  for (size_t at = 0; at < folds_.answers.size(); ++at)
    folds_.numbers[at] =
        folds_.answers[at]->is_drawn() && folds_.numbers[at] < std::max<size_t>(room, 1) ? 0 : 1;
  folds_run_ = 1;
}

void Assessor::score_words(const Answers& held, const Model& model, Stage& stage) const {
  Corpus text;
  Corpus gold;
  for (const auto& answer : held) {
    for (const Word& word : answer->words) {
      text.add_word(word.form);
      gold.add_word(word.form, word.asked == Asked::at_random ? word.label(labels_->first_layer()) : "");
    }
    text.end_sentence();
    gold.end_sentence();
  }
  const Runtime runtime = resources_.runtime.silent();
  Labeller labeller(runtime, model.tagger());
  const Evaluation evaluation = evaluate(runtime, gold, labeller.tagset(), labeller.label(text).tags);
  stage.by_sentence.insert(stage.by_sentence.end(), evaluation.by_sentence.begin(),
                           evaluation.by_sentence.end());
}

// By the whole gloss of each word.
void Assessor::score_glosses(const Answers& held, const std::shared_ptr<const Model>& model,
                             Stage& stage) const {
  const std::string layer(morpheme_layers[gloss_line]);
  Document document;
  for (const auto& answer : held) answer->append_to(document);
  std::vector<Question> guessed =
      annotate(resources_.runtime.silent(), {.first = {model}}, std::move(document));
  for (size_t sentence = 0; sentence < held.size(); ++sentence) {
    Tally& tally = stage.by_sentence.emplace_back();
    for (size_t at = 0; at < held[sentence]->words.size(); ++at) {
      const Word& word = held[sentence]->words[at];
      if (word.asked != Asked::at_random || word.label(layer).empty()) continue;
      tally += {guessed[sentence].sentence.words[at].guesses[layer].value == word.label(layer) ? 1U : 0U, 1, 1};
    }
  }
}

// As `eval` scores raw text: a word that is not found has no right tag.
void Assessor::score_texts(const Answers& held, const Knowledge& knowledge, Stage& stage) const {
  const Runtime runtime = resources_.runtime.silent();
  const LayerTags& layer = labels_->first();
  const auto document_from = [&](const Sentence& sentence) {
    Document document{.tags = Annotation(layer.name)};
    document.tags.kind = layer.kind;
    sentence.append_to(document);
    document.tags.ids.resize(document.words.size());
    return document;
  };
  std::string lines;
  for (const auto& answer : held) lines += answer->phrase(0, answer->words.size()) + "\n";
  std::unordered_map<uint64_t, Sentence> found;
  for (const Document& document : split_text(runtime, knowledge, std::move(lines), true)) {
    for (Question& question : annotate(runtime, knowledge, document)) {
      for (Word& word : question.sentence.words) word.labels[layer.name] = word.guesses[layer.name].value;
      found.emplace(question.sentence.id, std::move(question.sentence));
    }
  }
  for (const auto& answer : held) {
    if (!found.contains(answer->id)) {
      score_words({answer}, *knowledge.first.thing, stage);
      continue;
    }
    const Document gold = document_from(*answer);
    const Document ours = document_from(found[answer->id]);
    stage.by_sentence.push_back(
        score_text({gold, {&gold.tags, 1}, "the labels"}, {ours, {&ours.tags, 1}, "the guesses"})
            .layers.at(0)
            .tally);
  }
}

void Assessor::hold_out(Stage& stage, uint32_t fold) {
  Answers rest;
  Answers words;
  Answers texts;
  for (size_t at = 0; at < folds_.answers.size(); ++at) {
    const auto& answer = folds_.answers[at];
    if (folds_.numbers[at] != fold && at < stage.sentences) rest.push_back(answer);
    if (folds_.numbers[at] == fold && answer->is_drawn())
      (with_splitting_ && is_drawn_text(*answer) ? texts : words).push_back(answer);
  }
  if (words.empty() && texts.empty()) return;
  const auto model = train(resources_, *labels_, rest, Training::first_layer, vectors_);
  stage.complete = stage.complete && model;
  if (!model) return;
  if (!words.empty())
    labels_->first().has_morphemes() ? score_glosses(words, model, stage) : score_words(words, *model, stage);
  if (!texts.empty())
    score_texts(texts,
                {{std::make_shared<const Splitting>(learn_splitting(resources_, *labels_, rest))}, {model}},
                stage);
}

Assessment Assessor::conclude() const {
  const auto estimate_of = [&](const Stage& stage) {
    return estimate_from(stage.complete ? stage.by_sentence : std::vector<Tally>(), drawn_words_,
                         labels_->first().has_spans());
  };
  Assessment assessment{.change = labels_->change,
                        .labels = stages_[0].labels,
                        .estimate = estimate_of(stages_[0]),
                        .with_splitting = with_splitting_};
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
  hold_out(stages_[steps_ / folds_run_], steps_ % folds_run_);
  if (++steps_ < stages_.size() * folds_run_) return std::nullopt;
  return conclude();
}

}  // namespace cotag::labelling

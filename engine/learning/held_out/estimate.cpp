#include "engine/learning/held_out/estimate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/learning/held_out/cross_validation.hpp"

namespace cotag {
namespace {

constexpr uint32_t estimate_folds = 5;
// With fewer sentences a fold might take all the labels.
constexpr uint32_t fewest_held_out = 2 * estimate_folds;
// Each fold costs a whole training, so a seed of many tokens holds out fewer.
constexpr uint32_t tokens_to_train_on = 120'000;
// Standard errors on each side. Nominally 95%, since folds that share their training vary more than they show.
constexpr double interval_reach = 1.96;
// In points. An estimate that may be further than this from the truth misleads more than it informs.
constexpr double widest_margin = 7;
// The same for the distance to the upper end, which has the allowance below.
constexpr double widest_rise = 9;

// The share of its errors that the final model may avoid, having all of the seed and the rounds. A small seed
// is on a steeper part of the learning curve.
double errors_spared(uint32_t words) {
  constexpr double least = 0.1;
  constexpr double steepness = 2;
  return least + steepness / std::sqrt(std::max(words, 100U));
}

Tally sum_of(const std::vector<Tally>& sentences) {
  Tally total;
  for (const Tally& sentence : sentences) total += sentence;
  return total;
}

// How far each sentence pulls the score, as a share. Errors come in clusters, so the sentence is the unit.
std::vector<double> pulls_of(const std::vector<Tally>& sentences) {
  const Tally total = sum_of(sentences);
  const double size = std::max(1.0, static_cast<double>(total.predicted + total.gold));
  std::vector<double> pulls;
  pulls.reserve(sentences.size());
  for (const Tally& each : sentences) {
    pulls.push_back((2 * static_cast<double>(each.correct) -
                     total.f1() / 100 * static_cast<double>(each.predicted + each.gold)) /
                    size);
  }
  return pulls;
}

double variance_of(const std::vector<double>& pulls) {
  const auto count = static_cast<double>(pulls.size());
  return std::inner_product(pulls.begin(), pulls.end(), pulls.begin(), 0.0) * count / std::max(1.0, count - 1);
}

// Wilson's interval for a share of so many independent trials.
Interval wilson(double share, double trials) {
  const double added = interval_reach * interval_reach;
  const double centre = (share * trials + added / 2) / (trials + added);
  const double margin = interval_reach * std::sqrt(trials * share * (1 - share) + added / 4) / (trials + added);
  return {100 * share, 100 * std::max(0.0, centre - margin), 100 * std::min(1.0, centre + margin)};
}

uint32_t rounded_up(double words) {
  const double step = words > 1000 ? 500 : 50;
  return static_cast<uint32_t>(std::clamp(std::ceil(words / step), 1.0, 1e4) * step);
}

// Before anything is known: names are about one word in twenty, and their F1 is further from 100.
uint32_t usual_need(bool spans) { return spans ? 3000 : 150; }

void set_interval(Estimate& estimate, bool spans) {
  const Tally total = sum_of(estimate.by_sentence);
  const double share = total.f1() / 100;
  const double variance = variance_of(pulls_of(estimate.by_sentence));
  auto trials = static_cast<double>(total.gold);
  if (variance > 1e-12) trials = std::min(trials, share * (1 - share) / variance);
  estimate.score = wilson(share, trials);
  const double margin = (estimate.score.high - estimate.score.low) / 2;
  estimate.score.high += errors_spared(estimate.words) * (100 - estimate.score.high);
  const double excess =
      std::max(margin / widest_margin, (estimate.score.high - estimate.score.value) / widest_rise);
  if (excess <= 1) return;
  // The margin shrinks with the root of the sample. A very wide one says little even about that.
  const double need =
      excess > 3 ? std::max(usual_need(spans), 2 * estimate.words) : estimate.words * excess * excess;
  estimate.words_wanted = rounded_up(need - estimate.words);
}

// So many drawn words take the place of a seed that flatters.
uint32_t enough_drawn(bool spans) { return spans ? usual_need(spans) : 400; }

// One flag a token of the seed: those that a sheet marks as drawn at random, and all of the smallest other
// file.
std::vector<bool> fair_sample(const Material& material) {
  const Sentences text = material.seed.view();
  const Material::SeedFile* plain = nullptr;
  for (const Material::SeedFile& file : material.seed_files) {
    if (!file.chosen && (plain == nullptr || file.labels < plain->labels)) plain = &file;
  }
  std::vector<bool> sample(text.token_count());
  std::vector<bool> drawn(text.token_count());
  for (uint32_t token = 0; token < text.token_count(); ++token) {
    const bool in_plain =
        plain != nullptr && token >= text.start(plain->begin) && token < text.start(plain->end);
    drawn[token] = text.tags()[token] != no_tag && material.seed.asked(token) == Asked::at_random;
    sample[token] = drawn[token] || (text.tags()[token] != no_tag && in_plain);
  }
  // A sheet's sentences may leave a little of its budget unused.
  if (plain == nullptr || std::ranges::count(drawn, true) < 0.9 * enough_drawn(material.tagset.are_spans()))
    return sample;
  std::vector<bool> written = sample;
  for (uint32_t token = 0; token < text.token_count(); ++token) written[token] = sample[token] && !drawn[token];
  const PoolShift shift(material, written, stretch_folds(material.seed, written, estimate_folds),
                        estimate_folds);
  return shift.known().flatters() ? drawn : sample;
}

}  // namespace

Estimate estimate_score(const Runtime& runtime, const Settings& settings, const Material& material,
                        const Derived& derived) {
  const bool spans = material.tagset.are_spans();
  const std::vector<bool> sample = fair_sample(material);
  const auto words = static_cast<uint32_t>(std::count(sample.begin(), sample.end(), true));
  if (sentences_of(material.seed, sample).size() < fewest_held_out || !material.tagger_seeds.empty())
    return estimate_from({}, words, spans);
  const uint32_t each =
      material.seed.token_count() + material.noisy.token_count() + derived.listed.token_count();
  const uint32_t folds_run = std::clamp(tokens_to_train_on / each, 1U, estimate_folds);
  const std::vector<uint32_t> fold_of = stretch_folds(material.seed, sample, estimate_folds);
  PoolShift shift(material, sample, fold_of, estimate_folds);
  const Evaluation held_out =
      cross_validate(runtime, settings.without_rounds(), material, derived, sample, fold_of, folds_run, &shift);
  Estimate estimate = estimate_from(held_out.by_sentence, words, spans);
  estimate.pool_shift = shift.points();
  estimate.known = shift.known();
  return estimate;
}

Interval for_the_pool(const Estimate& estimate) {
  // Words that look alike are still used otherwise in another text, so a fall may be larger by this share.
  constexpr double unseen_fall = 0.4;
  const double shift = estimate.pool_shift;
  const auto moved = [&](double score) { return std::clamp(score + shift, 0.0, 100.0); };
  return {moved(estimate.score.value), moved(estimate.score.low + unseen_fall * std::min(0.0, shift)),
          moved(estimate.score.high)};
}

Estimate estimate_from(std::vector<Tally> by_sentence, uint32_t words, bool spans) {
  Estimate estimate{.words = words};
  if (by_sentence.size() < fewest_held_out) {
    estimate.words_wanted = rounded_up(static_cast<double>(usual_need(spans)) - words);
  } else {
    estimate.by_sentence = std::move(by_sentence);
    set_interval(estimate, spans);
  }
  return estimate;
}

Interval gain_over(const Estimate& first, const Estimate& second) {
  std::vector<double> pulls = pulls_of(first.by_sentence);
  const std::vector<double> others = pulls_of(second.by_sentence);
  for (size_t at = 0; at < pulls.size(); ++at) pulls[at] -= others.at(at);
  const double gain = first.score.value - second.score.value;
  const double margin = 100 * interval_reach * std::sqrt(variance_of(pulls));
  return {gain, std::max(-100.0, gain - margin), std::min(100.0, gain + margin)};
}

std::string what_to_label(uint32_t words, uint32_t words_wanted) {
  return fmt::format(
      "it needs labels that were not chosen for being hard, and has {}. Label about {} more words that are "
      "drawn "
      "at random, as by `cotag suggest --random-share 1 --budget {} --pool TEXT -o drawn.csv`, or give --dev.",
      with_commas(words), with_commas(words_wanted), words_wanted);
}

std::string doubt_about_seed(const Estimate& estimate, bool spans) {
  if (!estimate.known.flatters()) return "";
  return fmt::format(
      "The seed is no fair sample of the pool: it has labels for {:.0f}% of its own held-out words, and for "
      "{:.0f}% of the pool's. The estimate allows for that. To find out, label a sheet from `cotag suggest "
      "--random-share 1 --budget {} --pool TEXT -o drawn.csv`, and add it to --seed.\n",
      100 * estimate.known.held_out, 100 * estimate.known.pool, enough_drawn(spans));
}

}  // namespace cotag

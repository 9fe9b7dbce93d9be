#include "engine/learning/tuning/tuning.hpp"

#include <algorithm>
#include <cmath>

#include "engine/core/base/error.hpp"
#include "engine/learning/held_out/cross_validation.hpp"
#include "engine/learning/loop/loop.hpp"
#include "engine/learning/vectors/pool_vectors.hpp"

namespace cotag {
namespace {

// Empty if there is none. A pool of the seed's language has most of the seed's tokens, whatever its topic.
std::string doubt_about_pool(const Material& material) {
  const uint32_t seed_tokens = material.seed.token_count();
  std::vector<bool> in_pool(material.pool.vocabulary().size());
  for (const WordId word : material.pool.view().words()) in_pool[word] = true;
  uint64_t shared = 0;
  for (const WordId word : material.seed.view().words()) shared += in_pool[word] ? 1 : 0;
  if (uint64_t{seed_tokens} + material.pool.token_count() + material.noisy.token_count() < fewest_useful_tokens)
    return "it is very small";
  return 3 * shared < seed_tokens ? "it lacks most of the seed's words" : "";
}

// Beside a seed this many times as large, a small one is taken to be of the right kind.
constexpr double dwarfing_ratio = 10;
// It is then best weighted by this power of the ratio: nearly up to the other's size. Tuned on en-speech.
constexpr double weighting_power = 0.75;

// In points, about the standard error of a difference between two cross-validated scores.
double chance_of(const Estimate& estimate) { return 15 / std::sqrt(std::max(1U, estimate.words)); }

Estimate weigh_own_seed(const Runtime& runtime, const Settings& settings, Material& material,
                        const Derived& derived) {
  Estimate unweighted = estimate_score(runtime, settings, material, derived);
  const std::vector<uint32_t> own = material.own_seed();
  uint32_t most_labels = 0;
  for (const Material::SeedFile& file : material.seed_files) most_labels = std::max(most_labels, file.labels);
  const double ratio =
      static_cast<double>(most_labels) / std::max(1U, material.seed.subset(own).tagged_count());
  if (material.seed_weights_given || unweighted.by_sentence.empty() || ratio < dwarfing_ratio)
    return unweighted;

  const auto weight = static_cast<float>(std::round(std::pow(ratio, weighting_power)));
  Material other = material;
  for (const uint32_t sentence : own) other.seed.set_weight(sentence, weight);
  const Estimate weighted = estimate_score(runtime, settings, other, derived);
  const bool helps = weighted.score.value >= unweighted.score.value - chance_of(weighted);
  runtime.note(
      fmt::format("the smallest seed gets the weight {}: held out, it scores {:.1f} at 1 and {:.1f} at {}",
                  helps ? weight : 1, unweighted.score.value, weighted.score.value, weight));
  if (helps) material.seed = other.seed;
  return helps ? weighted : unweighted;
}

}  // namespace

std::optional<Settings> better_rival(const Runtime& runtime, const Settings& settings, const Material& material,
                                     const Derived& derived) {
  // With fewer, each tag has examples enough, and the recipe's tagger is ahead.
  constexpr size_t many_tags = 64;
  constexpr uint32_t folds = 5;
  constexpr uint32_t words_to_hold_out = 600;
  if (!settings.self_tuning || settings.rivals.empty() || !material.tagger_seeds.empty() ||
      material.tagset.size() < many_tags || material.own_seed().size() < 2 * folds)
    return std::nullopt;
  const std::vector<bool> sample = own_tokens(material);
  const auto words = static_cast<uint32_t>(std::ranges::count(sample, true));
  const auto held_out = [&](const Settings& tried) {
    const Evaluation found = cross_validate(runtime, tried.without_rounds(), material, derived, sample,
                                            stretch_folds(material.seed, sample, folds),
                                            std::clamp(folds * words_to_hold_out / words, 1U, folds));
    Estimate estimate{.score = {found.score()}};
    estimate.by_sentence = found.by_sentence;
    return estimate;
  };
  Settings rival = settings;
  rival.taggers = settings.rivals;
  rival.rounds = 0;
  const Estimate ours = held_out(settings);
  const Estimate theirs = held_out(rival);
  if (gain_over(theirs, ours).low <= 0) return std::nullopt;
  runtime.note(
      fmt::format("{} takes the place of {}: on held-out parts of the seed it scores {:.1f} against {:.1f}",
                  rival.tagger_names()[0], settings.tagger_names()[0], theirs.score.value, ours.score.value));
  return rival;
}

Tuning tune(const Runtime& runtime, const Settings& settings, Material& material, Derived& derived,
            bool vectors_from_pool_alone) {
  const Estimate with = weigh_own_seed(runtime, settings, material, derived);
  Tuning tuning{with};
  tuning.estimate->score = for_the_pool(with);
  if (!derived.vectors) return tuning;

  if (!material.dev.empty() &&
      (!material.seed.empty() || !material.noisy.empty() || !material.tagger_seeds.empty()))
    tuning.dev_seed_alone =
        Loop(runtime.silent(), settings.without_rounds(), std::make_shared<Material>(material), {})
            .start()[0]
            .score;
  const std::string doubt = vectors_from_pool_alone ? doubt_about_pool(material) : "";
  const bool doubtful = !doubt.empty();
  tuning.pool_is_useless = doubtful;
  std::string evidence = "the seed is too small to show that it helps";
  const Estimate without = estimate_score(runtime, settings, material, {});
  if (!with.by_sentence.empty()) {
    const Interval gain = tuning.gain.emplace(gain_over(with, without));
    tuning.estimate_seed_alone = std::clamp(tuning.estimate->score.value - gain.value, 0.0, 100.0);
    tuning.pool_is_useless = doubtful ? gain.value < 3 * chance_of(with) : gain.high < 0;
    evidence =
        fmt::format("cross-validation on the seed {} {:.1f} with it and {:.1f} without",
                    doubtful ? "shows no sure gain, at" : "gives", with.score.value, without.score.value);
  }
  if (!tuning.pool_is_useless) return tuning;
  if (doubtful) evidence = fmt::format("{}, and {}", doubt, evidence);
  runtime.warn(fmt::format("the pool is left out{}: {}. Give more text, of the seed's language and kind.",
                           settings.teachers.empty() ? "" : " of the word vectors", evidence));
  derived.vectors = nullptr;
  if (!material.seed.empty()) derived.listed = {};
  // A pool that is left out says nothing about the text to come.
  tuning.estimate = without;
  tuning.estimate->known = {};
  if (tuning.estimate_seed_alone) tuning.estimate_seed_alone = without.score.value;
  if (tuning.gain) tuning.gain = Interval{0, 0, 0};
  return tuning;
}

}  // namespace cotag

#include "engine/learning/tuning.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/error.hpp"
#include "engine/learning/cross_validation.hpp"
#include "engine/learning/pool_vectors.hpp"

namespace cotag {
namespace {

// A pool of the seed's language has most of the seed's tokens, whatever its topic.
bool is_tiny_or_foreign(const Material& material) {
  const uint32_t seed_tokens = material.seed.token_count();
  std::vector<bool> in_pool(material.pool.vocabulary().size());
  for (const WordId word : material.pool.view().words()) in_pool[word] = true;
  uint64_t shared = 0;
  for (const WordId word : material.seed.view().words()) shared += in_pool[word] ? 1 : 0;
  return 3 * shared < seed_tokens ||
         uint64_t{seed_tokens} + material.pool.token_count() + material.noisy.token_count() <
             fewest_useful_tokens;
}

class Tuner {
 public:
  Tuner(const Runtime& runtime, Settings settings, Material& material)
      : runtime_(runtime), settings_(std::move(settings)), material_(material), own_(material.own_seed()) {
    settings_.rounds = 0;
    settings_.selectors.clear();
    settings_.method = Method::self;
  }

  Tuning run(bool vectors_from_pool_alone) {
    const bool doubtful = vectors_from_pool_alone && is_tiny_or_foreign(material_);
    Tuning tuning;
    if (can_hold_out()) tuning.estimate = weigh_own_seed();
    if (!material_.vectors) return tuning;

    auto alone = std::make_shared<Material>(material_);
    alone->vectors = nullptr;
    if (!material_.dev.empty())
      tuning.dev_seed_alone = Loop(runtime_.silent(), settings_, alone).start()[0].score;
    tuning.pool_is_useless = doubtful;
    std::string evidence = "the seed is too small to show that it helps";
    if (tuning.estimate) {
      const double with = *tuning.estimate;
      const double without = tuning.estimate_seed_alone.emplace(estimate(*alone));
      tuning.pool_is_useless = doubtful ? with < without + 3 * chance() : with < without - chance();
      evidence =
          fmt::format("cross-validation on the seed gives {:.1f} with it and {:.1f} without", with, without);
    }
    if (!tuning.pool_is_useless) return tuning;
    runtime_.warn(
        fmt::format("the pool is left out: {}. Give more text, of the seed's language and kind.", evidence));
    material_.vectors = nullptr;
    tuning.estimate = tuning.estimate_seed_alone;
    return tuning;
  }

 private:
  static constexpr uint32_t folds = 5;

  // Fewer sentences give no estimate worth the name, and a fold might take all the labels.
  bool can_hold_out() const {
    uint32_t labelled = 0;
    for (const uint32_t sentence : own_)
      labelled += material_.seed.subset({&sentence, 1}).tagged_count() > 0 ? 1 : 0;
    return labelled >= 2 * folds && material_.tagger_seeds.empty();
  }

  uint32_t own_tokens() const { return material_.seed.subset(own_).tagged_count(); }

  // Each fold costs a whole training, so a large seed holds out fewer.
  double estimate(const Material& material) const {
    constexpr uint32_t tokens_to_train_on = 120'000;
    const uint32_t each = material.seed.token_count() + material.noisy.token_count();
    return cross_validate(runtime_, settings_, material, folds,
                          std::clamp(tokens_to_train_on / each, 1U, folds))
        .score();
  }

  // In points, about the standard error of a difference between two cross-validated scores.
  double chance() const { return 15 / std::sqrt(own_tokens()); }

  // Beside a large seed of the wrong kind, a small one of the right kind is best weighted nearly up to its
  // size.
  double weigh_own_seed() {
    const double unweighted = estimate(material_);
    const std::vector<uint32_t>& sizes = material_.seed_file_labels;
    const double ratio = static_cast<double>(*std::max_element(sizes.begin(), sizes.end())) / own_tokens();
    const auto weight = static_cast<float>(std::round(std::pow(ratio, 0.75)));
    if (material_.seed_weights_given || ratio < 10) return unweighted;
    Material weighted = material_;
    for (const uint32_t sentence : own_) weighted.seed.set_weight(sentence, weight);
    const double score = estimate(weighted);
    const bool helps = score >= unweighted - chance();
    runtime_.note(
        fmt::format("the smallest seed gets the weight {}: held out, it scores {:.1f} at 1 and {:.1f} at {}",
                    helps ? weight : 1, unweighted, score, weight));
    if (helps) material_.seed = weighted.seed;
    return helps ? score : unweighted;
  }

  const Runtime& runtime_;
  Settings settings_;
  Material& material_;
  std::vector<uint32_t> own_;
};

}  // namespace

Tuning tune(const Runtime& runtime, const Settings& settings, Material& material,
            bool vectors_from_pool_alone) {
  return Tuner(runtime, settings, material).run(vectors_from_pool_alone);
}

}  // namespace cotag

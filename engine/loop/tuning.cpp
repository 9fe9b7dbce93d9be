#include "engine/loop/tuning.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/error.hpp"
#include "engine/loop/cross_validation.hpp"

namespace cotag {
namespace {

class Tuner {
 public:
  Tuner(const Runtime& runtime, Settings settings, Material& material)
      : runtime_(runtime), settings_(std::move(settings)), material_(material), own_(material.own_seed()) {
    settings_.rounds = 0;
    settings_.selectors.clear();
    settings_.method = Method::self;
  }

  Tuning run() {
    Tuning tuning;
    uint32_t labelled = 0;
    for (const uint32_t sentence : own_)
      labelled += material_.seed.subset({&sentence, 1}).tagged_count() > 0 ? 1 : 0;
    // Fewer sentences give no estimate worth the name, and a fold might take all the labels.
    if (labelled < 2 * folds || !material_.tagger_seeds.empty()) return tuning;
    tuning.estimate = weigh_own_seed();
    if (!material_.vectors) return tuning;

    auto alone = std::make_shared<Material>(material_);
    alone->vectors = nullptr;
    tuning.estimate_seed_alone = estimate(*alone);
    if (!material_.dev.empty())
      tuning.dev_seed_alone = Loop(runtime_.silent(), settings_, alone).start()[0].score;
    if (is_clearly_worse(*tuning.estimate, *tuning.estimate_seed_alone)) {
      runtime_.warn(
          fmt::format("the pool does not help: cross-validation on the seed gives {:.1f} with it and {:.1f} "
                      "without, so it is left out. Give more text, of the seed's language and kind.",
                      *tuning.estimate, *tuning.estimate_seed_alone));
      material_.vectors = nullptr;
      tuning.estimate = tuning.estimate_seed_alone;
      tuning.pool_is_useless = true;
    }
    return tuning;
  }

 private:
  static constexpr uint32_t folds = 5;

  uint32_t own_tokens() const { return material_.seed.subset(own_).tagged_count(); }

  // Each fold costs a whole training, so a large seed holds out fewer.
  double estimate(const Material& material) const {
    constexpr uint32_t tokens_to_train_on = 120'000;
    const uint32_t each = material.seed.token_count() + material.noisy.token_count();
    return cross_validate(runtime_, settings_, material, folds,
                          std::clamp(tokens_to_train_on / each, 1U, folds))
        .score();
  }

  // A held-out part of a small seed must show more than a chance loss to overrule what nearly always helps.
  bool is_clearly_worse(double score, double other) const {
    return score < other - 15 / std::sqrt(own_tokens());
  }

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
    const bool helps = !is_clearly_worse(score, unweighted);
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

Tuning tune(const Runtime& runtime, const Settings& settings, Material& material) {
  return Tuner(runtime, settings, material).run();
}

}  // namespace cotag

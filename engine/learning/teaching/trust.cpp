#include "engine/learning/teaching/trust.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/learning/eval/scoring.hpp"
#include "engine/learning/held_out/cross_validation.hpp"
#include "engine/learning/loop/teachers.hpp"

namespace cotag {
namespace {

constexpr uint32_t weighing_folds = 5;
// Two weights need no more held-out words than these, and each fold costs a training of every tagger.
constexpr uint32_t words_to_weigh_on = 4000;
// A teacher costs minutes, so it must take this share off the held-out loss. Tuned on dev: an encoder that does
// not know the language takes off under 2%, and one that does, over 8%.
constexpr double least_relief = 0.04;

// The held-out sentences, and what each tagger said of them. The run's own is first.
struct HeldOutMarginals {
  Corpus gold;
  std::vector<std::vector<float>> answers;
};

HeldOutMarginals predict_held_out(const Runtime& runtime, const Settings& settings, const Material& material,
                                  const Derived& derived, uint32_t folds) {
  std::vector<Spec> specs{settings.taggers[0]};
  specs.insert(specs.end(), settings.teachers.begin(), settings.teachers.end());
  HeldOutMarginals marginals{material.seed.sibling(), std::vector<std::vector<float>>(specs.size())};
  for (const auto& [rest, held_out] : seed_folds(material, folds, settings.random_seed)) {
    if (marginals.gold.tagged_count() >= words_to_weigh_on) break;
    if (rest.empty() || held_out.empty()) continue;
    marginals.gold.append(held_out);
    for (size_t index = 0; index < specs.size(); ++index) {
      const Tagger tagger = train_teacher(runtime, specs[index], material, derived, rest, settings.random_seed);
      const std::vector<float> answer = marginals_in_parts(runtime, tagger, without_tags(held_out));
      marginals.answers[index].insert(marginals.answers[index].end(), answer.begin(), answer.end());
    }
  }
  return marginals;
}

std::vector<float> product_with(const HeldOutMarginals& marginals, const std::vector<double>& weights) {
  std::vector<Opinion> opinions;
  for (size_t index = 0; index < weights.size(); ++index)
    opinions.push_back({marginals.answers[index], weights[index]});
  return product_of(opinions, marginals.gold.tag_names().size());
}

double loss_with(const HeldOutMarginals& marginals, const std::vector<double>& weights) {
  // A tag that a fold has never seen must not decide the weights.
  constexpr double least_probability = 1e-3;
  const std::vector<float> product = product_with(marginals, weights);
  const std::span<const Tag> gold = marginals.gold.view().tags();
  double loss = 0;
  for (size_t token = 0; token < gold.size(); ++token) {
    if (gold[token] != no_tag)
      loss -= std::log(product[token * marginals.gold.tag_names().size() + gold[token]] + least_probability);
  }
  return loss + static_cast<double>(marginals.gold.tagged_count()) * std::log1p(least_probability);
}

// A pattern search over the first `free` weights; the rest are 0.
std::vector<double> best_weights(const Runtime& runtime, const HeldOutMarginals& marginals, size_t free) {
  constexpr double heaviest = 3;
  std::vector<double> weights(marginals.answers.size());
  std::fill_n(weights.begin(), free, free == 1 ? 1 : 0.5);
  // A tagger whose say makes no difference is to get none.
  constexpr double cost_of_say = 0.02;
  const auto cost_of = [&](const std::vector<double>& tried) {
    return loss_with(marginals, tried) + cost_of_say * std::accumulate(tried.begin(), tried.end(), 0.0);
  };
  double least = cost_of(weights);
  for (const double step : {0.25, 0.125, 0.0625}) {
    for (bool moved = true; std::exchange(moved, false);) {
      for (size_t move = 0; move < 2 * free; ++move) {
        runtime.stop_if_cancelled();
        std::vector<double> tried = weights;
        tried[move / 2] = std::clamp(tried[move / 2] + (move % 2 == 0 ? step : -step), 0.0, heaviest);
        const double loss = cost_of(tried);
        if (!(loss < least)) continue;
        least = loss;
        weights = tried;
        moved = true;
      }
    }
  }
  return weights;
}

}  // namespace

bool Weighing::is_passed() const {
  return std::any_of(trust.teachers.begin(), trust.teachers.end(), [](double weight) { return weight > 0; });
}

double Weighing::promise() const { return is_passed() ? std::max(0.0, together - own.score) : 0; }

void rehearse_teachers(const Runtime& runtime, const Settings& settings, const Inputs& labelled) {
  if (settings.teachers.empty()) return;
  const Material material(runtime.silent(), labelled, settings);
  for (uint32_t sentence = 0; sentence < material.seed.size(); ++sentence) {
    const Corpus one = material.seed.subset(std::span(&sentence, 1));
    if (one.tagged_count() == 0) continue;
    for (const Spec& spec : settings.teachers)
      train_teacher(runtime.silent(), spec, material, {}, one, settings.random_seed);
    return;
  }
}

Weighing weigh_teachers(const Runtime& runtime, const Settings& settings, const Material& material,
                        const Derived& derived) {
  Weighing weighing{.trust = {1, std::vector<double>(settings.teachers.size())},
                    .own = {settings.tagger_names()[0], 0, 1}};
  for (const std::string& name : settings.teacher_names()) weighing.teachers.push_back({name});
  const size_t sentences = material.seed.empty() ? 0 : material.own_seed().size();
  if (sentences < 2) return weighing;
  const HeldOutMarginals marginals =
      predict_held_out(runtime, settings, material, derived, std::min<size_t>(weighing_folds, sentences));
  weighing.words = marginals.gold.tagged_count();
  if (weighing.words == 0) return weighing;

  const auto score_of = [&](const std::vector<float>& probabilities) {
    return evaluate(runtime, marginals.gold, material.tagset,
                    likeliest_tags(marginals.gold.view(), material.tagset, probabilities))
        .score();
  };
  weighing.own.score = score_of(marginals.answers[0]);
  for (size_t index = 0; index < weighing.teachers.size(); ++index)
    weighing.teachers[index].score = score_of(marginals.answers[index + 1]);
  const std::vector<double> weights = best_weights(runtime, marginals, marginals.answers.size());
  weighing.together = score_of(product_with(marginals, weights));
  const double alone = loss_with(marginals, best_weights(runtime, marginals, 1));
  const double relief = alone > 0 ? 1 - loss_with(marginals, weights) / alone : 0;
  runtime.log(Level::detail, fmt::format("the teachers take {:.1f}% off the held-out loss", 100 * relief));
  if (relief < least_relief) return weighing;

  weighing.trust = {weights[0], {weights.begin() + 1, weights.end()}};
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  if (!weighing.is_passed()) return weighing;
  weighing.own.share = weights[0] / total;
  for (size_t index = 0; index < weighing.teachers.size(); ++index)
    weighing.teachers[index].share = weights[index + 1] / total;
  return weighing;
}

std::string in_words(const Weighing& weighing) {
  std::vector<std::string> names;
  std::vector<std::string> scores;
  std::vector<std::string> shares;
  for (const Weighing::Member& teacher : weighing.teachers) {
    names.push_back(teacher.name);
    scores.push_back(fmt::format("{} {:.1f}", teacher.name, teacher.score));
    shares.push_back(fmt::format("{} gets {:.0f}% of the say", teacher.name, 100 * teacher.share));
  }
  if (weighing.words == 0) {
    return fmt::format(
        "The seed is too small to tell whether {} would help, so the run does without. Label more "
        "sentences.",
        join(names, " or "));
  }
  const std::string evidence =
      fmt::format("on held-out parts of the seed, {} scores {:.1f}, {}, and together {:.1f}", weighing.own.name,
                  weighing.own.score, join(scores, ", "), weighing.together);
  if (weighing.is_passed()) return fmt::format("As a teacher, {}: {}.", join(shares, " and "), evidence);
  return fmt::format("The run does without {}, which adds too little here: {}.", join(names, " and "),
                     evidence);
}

std::string in_words(const Weighing& weighing, uint32_t rounds) {
  const bool is_idle = weighing.is_passed() && rounds == 0;
  return in_words(weighing) + (is_idle ? " No round has been run, so nothing has been taught." : "");
}

Json to_json(const Weighing& weighing) {
  const auto score = [&](double value) { return weighing.words > 0 ? Json(value) : Json(); };
  Json teachers = Json::object();
  for (const Weighing::Member& teacher : weighing.teachers)
    teachers[teacher.name] = {{"held_out", score(teacher.score)}, {"trust", teacher.share}};
  return {{"used", weighing.is_passed()},
          {"teachers", teachers},
          {"held_out_student", score(weighing.own.score)},
          {"held_out_together", score(weighing.together)},
          {"held_out_words", weighing.words}};
}

}  // namespace cotag

#include "engine/learning/loop/teachers.hpp"

#include <algorithm>
#include <cmath>
#include <cotag/sdk/lattice.hpp>
#include <numeric>

namespace cotag {

namespace {

// No one tagger may rule a tag out.
constexpr float least_probability = 1e-5F;

// For a Lattice, where a move is only allowed or not. Word by word, the likeliest tags would cut names into
// pieces.
struct SpanScorer {
  static constexpr int order = 1;

  uint32_t length() const { return static_cast<uint32_t>(probabilities.size() / all.size()); }
  std::span<const Tag> candidates(uint32_t /*at*/) const { return all; }
  void score(uint32_t at, sdk::History history, float* scores) const {
    for (const Tag tag : all)
      scores[tag] = tagset.may_follow(history.last, tag)
                        ? std::log(std::max(least_probability, probabilities[at * all.size() + tag]))
                        : sdk::impossible;
  }
  float finish(sdk::History /*history*/) const { return 0; }

  sdk::Tags tagset;
  std::span<const Tag> all;
  std::span<const float> probabilities;
};

}  // namespace

std::vector<float> product_of(std::span<const Opinion> opinions, uint32_t tag_count) {
  std::vector<float> product(opinions[0].probabilities.size());
  for (const auto& [probabilities, weight] : opinions) {
    for (size_t cell = 0; cell < product.size(); ++cell)
      product[cell] += static_cast<float>(weight) * std::log(std::max(least_probability, probabilities[cell]));
  }
  for (size_t start = 0; start < product.size(); start += tag_count) {
    const std::span row(&product[start], tag_count);
    const float most = *std::max_element(row.begin(), row.end());
    float total = 0;
    for (float& cell : row) total += cell = std::exp(cell - most);
    for (float& cell : row) cell /= total;
  }
  return product;
}

std::vector<Tag> likeliest_tags(const Sentences& text, const Tagset& tagset,
                                std::span<const float> probabilities) {
  std::vector<Tag> tags(text.token_count());
  for (size_t token = 0; token < tags.size(); ++token) {
    const std::span row = probabilities.subspan(token * tagset.size(), tagset.size());
    tags[token] = static_cast<Tag>(std::max_element(row.begin(), row.end()) - row.begin());
  }
  std::vector<Tag> all(tagset.size());
  std::iota(all.begin(), all.end(), Tag{0});
  sdk::Lattice lattice;
  for (uint32_t sentence = 0; tagset.are_spans() && sentence < text.size(); ++sentence) {
    lattice.search(SpanScorer{
        tagset.view(), all,
        probabilities.subspan(text.start(sentence) * all.size(), text.length(sentence) * all.size())});
    lattice.best(&tags[text.start(sentence)]);
  }
  return tags;
}

std::vector<float> marginals_in_parts(const Runtime& runtime, const Tagger& tagger, const Corpus& text) {
  // About a second of an encoder's work.
  constexpr uint32_t part_tokens = 600;
  const Sentences whole = text.view();
  const size_t width = tagger.tagset().size();
  // An encoder pads a part to its longest sentence.
  std::vector<uint32_t> order(text.size());
  std::iota(order.begin(), order.end(), 0U);
  std::stable_sort(order.begin(), order.end(),
                   [&](uint32_t one, uint32_t other) { return whole.length(one) < whole.length(other); });
  std::vector<float> probabilities(text.token_count() * width);
  const Memo memo = tagger.new_memo(runtime);
  for (uint32_t begin = 0, end = 0, done = 0; begin < order.size(); begin = end) {
    runtime.stop_if_cancelled();
    for (const uint32_t before = done; end < order.size() && done - before < part_tokens; ++end)
      done += whole.length(order[end]);
    const Corpus part = text.subset(std::span(order).subspan(begin, end - begin));
    const std::vector<float> found = tagger.marginals(runtime, {part.view(), nullptr, memo});
    for (uint32_t at = 0; at < part.size(); ++at) {
      std::copy_n(&found[part.view().start(at) * width], part.view().length(at) * width,
                  &probabilities[whole.start(order[begin + at]) * width]);
    }
    runtime.progress(tagger.plugin().name() + " reads", done, text.token_count());
  }
  return probabilities;
}

Tagger train_teacher(const Runtime& runtime, const Spec& spec, const Material& material, const Derived& derived,
                     const Corpus& seed, uint32_t random_seed) {
  return Tagger::train(runtime, std::make_shared<const Setup>(spec, material.tagset, derived.vectors),
                       {.labelled = &seed,
                        .pool = &material.pool,
                        .lexicon = &material.lexicon,
                        .random_seed = random_seed,
                        .folder = derived.work_folder});
}

Teachers::Teachers(const Runtime& runtime, const Settings& settings, const Material& material,
                   const Derived& derived)
    : own_weight_(derived.trust.own) {
  const std::vector<std::string> names = settings.teacher_names();
  for (size_t index = 0; index < settings.teachers.size(); ++index) {
    const double weight = derived.trust.teachers.at(index);
    if (weight == 0) continue;
    taggers_.push_back({names[index], train_teacher(runtime, settings.teachers[index], material, derived,
                                                    material.seed, settings.random_seed)});
    weights_.push_back(weight);
  }
}

std::vector<float> Teachers::consult(const Runtime& runtime, const Tagger& own, const Corpus& text) const {
  std::vector<std::vector<float>> answers;
  answers.reserve(taggers_.size() + 1);
  std::vector<Opinion> opinions{{answers.emplace_back(own.marginals(runtime, text.view())), own_weight_}};
  for (size_t index = 0; index < taggers_.size(); ++index) {
    opinions.push_back(
        {answers.emplace_back(marginals_in_parts(runtime, taggers_[index].tagger, text)), weights_[index]});
  }
  return product_of(opinions, own.tagset().size());
}

}  // namespace cotag

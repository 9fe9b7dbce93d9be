#include "plugins/taggers/crf/weights.hpp"

namespace cotag::crf {
namespace {

// In nats. The bounds keep sums of scores, and products of factors, in range.
constexpr float strongest_transition = 12;
constexpr float strongest_word = 60;

float bounded_transition(float weight) {
  return std::clamp(weight, -strongest_transition, strongest_transition);
}

}  // namespace

Score to_score(float nats) {
  return static_cast<Score>(std::lrint(std::clamp(nats, -strongest_word, strongest_word) * steps_per_nat));
}

void FeatureTable::set(uint64_t key, const float* nats) {
  const auto matters = [](float weight) { return std::abs(weight) * steps_per_nat >= 2; };
  if (keys_.find(key) == KeyIndex::absent && std::none_of(nats, nats + width_, matters)) return;
  const size_t row = size_t{keys_.intern(key)} + 1;
  scores_.resize((size_t{size()} + 1) * width_ + score_lanes);
  std::transform(nats, nats + width_, scores_.data() + row * width_, to_score);
}

void FeatureTable::save(PayloadWriter& out) const {
  out.put(keys_.keys());
  out.put(scores_);
}

void FeatureTable::load(PayloadReader& in) {
  keys_ = KeyIndex(in.get_vector<uint64_t>());
  scores_ = in.get_vector<Score>((size_t{size()} + 1) * width_ + score_lanes);
}

Weights::Weights(uint32_t tag_count, uint32_t vector_dimensions)
    : tags(tag_count),
      dimensions(vector_dimensions),
      own(tags),
      context(window * tags),
      leanings(score_width(tags)) {}

void Weights::save(PayloadWriter& out) const {
  own.save(out);
  context.save(out);
  out.put(dense);
  out.put(transitions);
  out.put(leanings);
}

void Weights::load(PayloadReader& in) {
  own.load(in);
  context.load(in);
  dense = in.get_vector<float>(size_t{dimensions} * kernels::padded(window * tags));
  transitions = in.get_vector<float>(size_t{tags} * kernels::padded(tags));
  leanings = in.get_vector<Score>(score_width(tags));
  for (const float weight : dense) require(std::abs(weight) <= 1e4F, "a weight is too large");
}

Factors factors_of(const float* transitions, const Tags& tags, float scale) {
  const size_t width = kernels::padded(tags.size());
  Factors factors{tags.size(), std::vector<float>(tags.size() * width),
                  std::vector<float>(tags.size() * width)};
  for (Tag before = 0; before < tags.size(); ++before) {
    for (Tag tag = 0; tag < tags.size(); ++tag) {
      if (!tags.may_follow(before, tag)) continue;
      const float factor = std::exp(scale * bounded_transition(transitions[before * width + tag]));
      factors.from[before * width + tag] = factors.into[tag * width + before] = factor;
    }
  }
  return factors;
}

Transitions transitions_of(const Weights& weights, const Tags& tags) {
  const size_t width = score_width(tags.size());
  const std::vector<Score> blank(tags.size() * width, lowest_score);
  Transitions table{tags.size(), blank, blank, std::vector<Score>(width, lowest_score)};
  std::fill_n(table.ceiling.begin(), tags.size(), to_score(strongest_word));
  int least = 0;
  int most = 0;
  for (Tag before = 0; before < tags.size(); ++before) {
    for (Tag tag = 0; tag < tags.size(); ++tag) {
      const float weight =
          bounded_transition(weights.transitions[before * size_t{kernels::padded(tags.size())} + tag]);
      const Score score = tags.may_follow(before, tag) ? to_score(weight) : lowest_score;
      table.from[before * width + tag] = table.into[tag * width + before] = score;
      least = std::min<int>(least, score);
      most = std::max<int>(most, score);
    }
  }
  table.spread = static_cast<Score>(std::min(32767, most - least));
  return table;
}

}  // namespace cotag::crf

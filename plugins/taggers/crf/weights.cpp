#include "plugins/taggers/crf/weights.hpp"

namespace cotag::crf {
namespace {

float bounded_transition(float weight) {
  return std::clamp(weight, -strongest_transition, strongest_transition);
}

}  // namespace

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
  out.put(temperature);
  out.put(vote_temperature);
}

void Weights::load(PayloadReader& in, uint32_t version) {
  own.load(in);
  context.load(in);
  dense = in.get_vector<float>(size_t{dimensions} * kernels::padded(window * tags));
  transitions = in.get_vector<float>(size_t{tags} * kernels::padded(tags));
  leanings = in.get_vector<Score>(score_width(tags));
  temperature = in.get<float>();
  vote_temperature = version == 1 ? temperature : in.get<float>();
  for (const float each : {temperature, vote_temperature})
    require(each >= 0.1F && each <= 100, "its temperature is out of range");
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
  table.into.resize(blank.size() + width);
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

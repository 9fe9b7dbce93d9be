#include "plugins/taggers/crf/noisy.hpp"

#include <cmath>
#include <numeric>

namespace cotag::crf {
namespace {

constexpr double sample_tokens = 30'000;
constexpr double sample_weight = 0.02;

double tokens_from(const Sentences& text, uint8_t origin) {
  double tokens = 0;
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    if (text.origin(sentence) == origin && text.weight(sentence) > 0) tokens += text.length(sentence);
  }
  return tokens;
}

}  // namespace

NoisyData::NoisyData(Host host, const Tags& tags, const Sentences& labelled)
    : tags_(tags), labelled_(labelled) {
  const double noisy = tokens_from(labelled, COTAG_ORIGIN_NOISY);
  const double gold = tokens_from(labelled, COTAG_ORIGIN_GOLD);
  if (noisy == 0) return;
  weights_.assign(labelled.raw().weights, labelled.raw().weights + labelled.size());
  if (tags.are_spans()) {
    // A name's tags depend on its neighbours, so all sentences stay. Together they weigh no more than the gold.
    sample(1, gold == 0 ? 1 : std::min(1.0, gold / noisy));
  } else {
    count_tags(host);
    // A text smaller than the sample makes up for it in weight.
    const double taken = std::min(noisy, sample_tokens);
    sample(taken / noisy, sample_need() * std::min(1.0, sample_weight * sample_tokens / taken));
  }
}

Sentences NoisyData::to_train_on() const {
  cotag_sentences text = labelled_.raw();
  if (!weights_.empty()) text.weights = weights_.data();
  return text;
}

void NoisyData::count_tags(Host host) {
  Spelling spelling{Unicode(host.raw())};
  std::string folded;
  std::vector<uint32_t> ids(labelled_.type_count(), KeyIndex::absent);
  for (uint32_t sentence = 0; sentence < labelled_.size(); ++sentence) {
    if (sentence % 1024 == 0) host.stop_if_cancelled();
    if (labelled_.origin(sentence) == COTAG_ORIGIN_AUTOMATIC || !(labelled_.weight(sentence) > 0)) continue;
    TagCounts& counts = labelled_.origin(sentence) == COTAG_ORIGIN_GOLD ? gold_ : noisy_;
    for (uint32_t token = labelled_.start(sentence); token < labelled_.start(sentence + 1); ++token) {
      const WordId word = labelled_.words()[token];
      if (labelled_.tags()[token] == no_tag) continue;
      if (ids[word] == KeyIndex::absent) {
        spelling.assign(labelled_.spelling(word));
        spelling.fold(folded);
        ids[word] = words_.intern(stable_hash(folded));
      }
      counts.add(words_.keys()[ids[word]], labelled_.tags()[token], as_count(labelled_.weight(sentence)));
    }
  }
}

// From 0 to 1: the sample helps only while there is next to no gold.
double NoisyData::sample_need() const {
  constexpr double enough_gold = 50;
  double gold = 0;
  for (const uint64_t word : words_.keys()) gold += gold_[word].total;
  const double lack = std::max(0.0, 1 - gold / enough_gold);
  return lack * lack;
}

void NoisyData::sample(double share, double weight) {
  double credit = 1;
  for (uint32_t sentence = 0; sentence < labelled_.size(); ++sentence) {
    if (labelled_.origin(sentence) != COTAG_ORIGIN_NOISY) continue;
    const bool taken = credit >= 1;
    credit += share - (taken ? 1 : 0);
    weights_[sentence] *= taken ? static_cast<float>(weight) : 0;
  }
}

// log P(noisy tag | right tag) / P(noisy tag), at [noisy * tag count + right]. A word of the gold counts once.
std::vector<double> NoisyData::meanings() const {
  // Before any gold, this share of noisy tags is taken to be right and the rest to be chance.
  constexpr double trust = 0.4;
  constexpr double trust_words = 30;
  const size_t count = tags_.size();
  std::vector<double> overall(count, 1);
  std::vector<double> table(count * count);
  std::vector<double> rights(count);
  for (const uint64_t word : words_.keys()) {
    const CountRow noisy = noisy_[word];
    const CountRow gold = gold_[word];
    for (const TagCount& guess : noisy) {
      overall[guess.tag] += guess.count / std::sqrt(noisy.total);
      for (const TagCount& right : gold) {
        const double both = guess.count / noisy.total * right.count / gold.total;
        table[guess.tag * count + right.tag] += both;
        rights[right.tag] += both;
      }
    }
  }
  const double total = std::accumulate(overall.begin(), overall.end(), 0.0);
  for (size_t noisy = 0; noisy < count; ++noisy) {
    const double chance = overall[noisy] / total;
    for (size_t right = 0; right < count; ++right) {
      const double expected = (noisy == right ? trust : 0) + (1 - trust) * chance;
      double& cell = table[noisy * count + right];
      cell = std::log((cell + trust_words * expected) / (rights[right] + trust_words) / chance);
    }
  }
  return table;
}

void NoisyData::add_leads(Weights& weights) const {
  // A word seen once, or with little weight, gets less of a lead.
  constexpr double half_lead_count = 0.5;
  if (noisy_.empty()) return;
  const std::vector<double> table = meanings();
  // What was trained on the sample has part of the lead already.
  const double strength = 1 - sample_need() / 2;
  std::vector<float> nats(tags_.size());
  for (const uint64_t word : words_.keys()) {
    const CountRow noisy = noisy_[word];
    if (!gold_[word].empty()) continue;
    const uint64_t key = feature(Kind::folded, word);
    for (Tag tag = 0; tag < nats.size(); ++tag) {
      double lead = 0;
      for (const TagCount& guess : noisy) lead += guess.count * table[guess.tag * nats.size() + tag];
      nats[tag] = static_cast<float>(weights.own[key][tag]) / steps_per_nat +
                  static_cast<float>(strength * lead / (noisy.total + half_lead_count));
    }
    weights.own.set(key, nats.data());
  }
}

}  // namespace cotag::crf

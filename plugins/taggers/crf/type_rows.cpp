#include "plugins/taggers/crf/type_rows.hpp"

namespace cotag::crf {
namespace {

// A tag that the lexicon does not allow loses this much, in nats. It stays possible, for a user who holds it.
constexpr float unlisted_loss = 30;

class TypeScorer {
 public:
  explicit TypeScorer(const Tables& tables)
      : features(tables.sources->unicode, tables.sources->vectors, tables.sources->lexicon),
        tables_(tables),
        weights_(tables.weights),
        fractions_(weights_.dimensions / 2),
        dense_(score_width(window * weights_.tags)),
        row_(dense_.size() + score_lanes),
        own_(score_width(weights_.tags)) {}

  void open(std::string_view word) {
    features.assign(word);
    for (const uint64_t key : features.own) weights_.own.prefetch(weights_.own.hash_of(key));
    for (const uint64_t key : features.context) weights_.context.prefetch(weights_.context.hash_of(key));
  }

  TypeEntry entry(Arena& arena) {
    // A read of one whole vector from the last place may run past the row.
    const size_t size = (window - 1) * weights_.tags + std::max(weights_.tags, score_lanes);
    Score* kept = arena.allocate<Score>(size);
    std::copy_n(score().data(), size, kept);
    return {kept, features.signs};
  }

  const std::vector<Score>& score() {
    const uint32_t tags = weights_.tags;
    Score* middle = row_.data() + reach * tags;
    context_rows_ = {dense_.data()};
    own_rows_ = {middle, weights_.leanings.data()};
    find_rows(weights_.context, features.context, context_rows_);
    find_rows(weights_.own, features.own, own_rows_);
    // The rows arrive meanwhile.
    std::transform(features.vector.data(), features.vector.data() + fractions_.size(), fractions_.begin(),
                   to_fraction);
    weigh_rows(dense_.data(), fractions_.data(), tables_.dense[features.capitalized ? 1 : 0].data(),
               fractions_.size(), window * tags);
    sum_scores(row_.data(), context_rows_.data(), context_rows_.size(), window * tags);
    sum_scores(own_.data(), own_rows_.data(), own_rows_.size(), tags);
    for (Tag tag = 0; !features.listed.empty() && tag < tags; ++tag) {
      if (features.listed.of(tag) == 0) own_[tag] = plus(own_[tag], -to_score(unlisted_loss));
    }
    std::copy_n(own_.data(), tags, middle);
    return row_;
  }

  WordFeatures features;

 private:
  static void find_rows(const FeatureTable& table, const std::vector<uint64_t>& keys,
                        std::vector<const Score*>& rows) {
    for (const uint64_t key : keys)
      prefetch_bytes(rows.emplace_back(table[key]), table.width() * sizeof(Score));
  }

  const Tables& tables_;
  const Weights& weights_;
  std::vector<const Score*> context_rows_;
  std::vector<const Score*> own_rows_;
  std::vector<Fraction> fractions_;
  std::vector<Score> dense_;
  std::vector<Score> row_;
  std::vector<Score> own_;
};

// A capitalized word's vector stands twice among the features, so its two rows a dimension fold into one.
std::vector<Score> fold_dense(const Weights& weights, float second_share) {
  const size_t half = weights.dimensions / 2;
  const uint32_t count = window * weights.tags;
  std::vector<Score> folded(half * score_width(count));
  for (size_t dimension = 0; dimension < half; ++dimension) {
    const float* first = &weights.dense[dimension * kernels::padded(count)];
    const float* second = first + half * kernels::padded(count);
    for (size_t at = 0; at < count; ++at)
      folded[dimension * score_width(count) + at] = to_score(finer * (first[at] + second_share * second[at]));
  }
  return folded;
}

// From the rounded weights, so that probabilities rank paths as Viterbi does.
Tempering tempering_of(const Transitions& transitions, const Tags& tags, float temperature) {
  const size_t width = kernels::padded(tags.size());
  std::vector<float> rounded(tags.size() * width);
  for (size_t before = 0; before < tags.size(); ++before) {
    for (size_t tag = 0; tag < tags.size(); ++tag) {
      rounded[before * width + tag] =
          static_cast<float>(transitions.from[before * score_width(tags.size()) + tag]) / steps_per_nat;
    }
  }
  return {1 / (steps_per_nat * temperature), factors_of(rounded.data(), tags, 1 / temperature)};
}

}  // namespace

Tables::Tables(std::shared_ptr<const Sources> shared_sources, Weights learned)
    : sources(std::move(shared_sources)),
      weights(std::move(learned)),
      transitions(transitions_of(weights, sources->tags)),
      calibrated(tempering_of(transitions, sources->tags, weights.temperature)),
      voting(tempering_of(transitions, sources->tags, weights.vote_temperature)),
      dense{fold_dense(weights, 0), fold_dense(weights, capital_share)} {
  TypeScorer scorer(*this);
  scorer.features.assign_boundary();
  boundary = scorer.score();
}

void admit_types(Host host, const Sentences& text, const Tables& tables, TypeEntries& entries) {
  entries.admit<TypeScorer>(host, text, tables);
}

}  // namespace cotag::crf

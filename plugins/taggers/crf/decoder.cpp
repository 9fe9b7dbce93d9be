#include "plugins/taggers/crf/decoder.hpp"

#include <cotag/sdk/lattice_tagger.hpp>
#include <numeric>

namespace cotag::crf {
namespace {

// A tag that the lexicon does not allow loses this much, in nats. It stays possible, for a user who holds it.
constexpr float unlisted_loss = 30;

Score plus(Score score, int change) { return static_cast<Score>(std::clamp(score + change, -32767, 32767)); }

class TypeScorer {
 public:
  explicit TypeScorer(const Tables& tables)
      : features(tables.sources->unicode, tables.sources->vectors, tables.sources->lexicon),
        weights_(tables.weights),
        dense_(kernels::padded(window * weights_.tags)),
        row_(row_size() + score_lanes) {}

  TypeEntry entry(std::string_view word, Arena& arena) {
    features.assign(word);
    // A read of whole vectors from the last place runs past the row.
    Score* kept = arena.allocate<Score>(row_size());
    std::copy_n(score().data(), row_size(), kept);
    return {kept, features.signs};
  }

  const std::vector<Score>& score() {
    const uint32_t tags = weights_.tags;
    for (const uint64_t key : features.own) weights_.own.prefetch(key);
    rows_.clear();
    for (const uint64_t key : features.context) rows_.push_back(weights_.context[key]);
    sum_scores(row_.data(), rows_.data(), rows_.size(), window * tags);
    if (weights_.dimensions > 0) {
      std::fill(dense_.begin(), dense_.end(), 0.0F);
      kernels::add_product(dense_.data(), features.vector.data(), weights_.dense.data(), features.vector_used,
                           dense_.size());
      add_rounded(row_.data(), dense_.data(), steps_per_nat, window * tags);
    }
    Score* middle = row_.data() + reach * tags;
    rows_ = {middle, weights_.leanings.data()};
    for (const uint64_t key : features.own) rows_.push_back(weights_.own[key]);
    own_.resize(score_width(tags));
    sum_scores(own_.data(), rows_.data(), rows_.size(), tags);
    for (Tag tag = 0; !features.listed.empty() && tag < tags; ++tag) {
      if (features.listed.of(tag) == 0) own_[tag] = plus(own_[tag], -to_score(unlisted_loss));
    }
    std::copy_n(own_.data(), tags, middle);
    return row_;
  }

  WordFeatures features;

 private:
  size_t row_size() const { return (window - 1) * weights_.tags + score_width(weights_.tags); }

  const Weights& weights_;
  std::vector<const Score*> rows_;
  std::vector<float> dense_;
  std::vector<Score> row_;
  std::vector<Score> own_;
};

}  // namespace

Tables::Tables(std::shared_ptr<const Sources> shared_sources, Weights learned)
    : sources(std::move(shared_sources)),
      weights(std::move(learned)),
      nats_per_step(1 / (steps_per_nat * weights.temperature)),
      transitions(transitions_of(weights, sources->tags)) {
  // From the rounded weights, so that probabilities rank paths as Viterbi does.
  const size_t width = kernels::padded(weights.tags);
  std::vector<float> rounded(weights.tags * width);
  for (size_t before = 0; before < weights.tags; ++before) {
    for (size_t tag = 0; tag < weights.tags; ++tag) {
      rounded[before * width + tag] =
          static_cast<float>(transitions.from[before * score_width(weights.tags) + tag]) / steps_per_nat;
    }
  }
  factors = factors_of(rounded.data(), sources->tags, 1 / weights.temperature);
  TypeScorer scorer(*this);
  scorer.features.assign_boundary();
  boundary = scorer.score();
}

void admit_types(Host host, const Sentences& text, const Tables& tables, TypeEntries& entries) {
  entries.admit<TypeScorer>(host, text, tables);
}

void Decoder::gather_rows(std::span<const WordId> words) {
  constexpr uint32_t rows_per_word = window + token_feature_count;
  const uint32_t tags = tables_.weights.tags;
  const FeatureTable& own = tables_.weights.own;
  types_.assign(length_ + 2 * reach, {tables_.boundary.data(), {}});
  for (size_t at = 0; at < length_; ++at) types_[at + reach] = entries_[words[at]];
  keys_.resize(size_t{length_} * token_feature_count);
  rows_.resize(size_t{length_} * rows_per_word);
  for (size_t at = 0; at < length_; ++at) {
    const TypeEntry* word = &types_[at + reach];
    token_features(word[-1].signs, word->signs, word[1].signs, &keys_[at * token_feature_count]);
  }
  for (const uint64_t key : keys_) own.prefetch(key);
  for (size_t at = 0; at < length_; ++at) {
    const Score** rows = &rows_[at * rows_per_word];
    for (size_t place = 0; place < window; ++place)
      rows[place] = types_[at + 2 * reach - place].row + place * tags;
    for (size_t index = 0; index < token_feature_count; ++index) {
      rows[window + index] = own[keys_[at * token_feature_count + index]];
      prefetch_line(rows[window + index]);
    }
  }
  scores_.resize(size_t{length_} * score_width(tags));
  sum_word_scores(tables_.transitions, rows_.data(), rows_per_word, length_, scores_.data());
}

void Decoder::open(std::span<const WordId> words, std::span<const Tag> held) {
  const Sources& sources = *tables_.sources;
  length_ = static_cast<uint32_t>(words.size());
  gather_rows(words);
  sources.gazetteer.match(
      sources.tags, length_, [&](uint32_t at) { return types_[at + reach].signs; },
      [&](uint32_t at, Tag listed) {
        const Score* learned = tables_.weights.own[Gazetteer::feature_of(listed)];
        for (Tag tag = 0; tag < sources.tags.size(); ++tag) {
          scores(at)[tag] =
              plus(scores(at)[tag], learned[tag] + (tag == listed ? to_score(Gazetteer::head_start) : 0));
        }
      });
  for (Tag tag = 0; sources.tags.are_spans() && tag < sources.tags.size(); ++tag) {
    if (!sources.tags.may_follow(no_tag, tag)) scores(0)[tag] = lowest_score;
  }
  if (!held.empty()) hold(held);
}

// Only the differences between a word's scores matter, so a held tag can start from zero.
void Decoder::hold(std::span<const Tag> held) {
  const Tags& tags = tables_.sources->tags;
  for (uint32_t at = 0; at < length_; ++at) {
    const HeldTags allowed(tags, held, at);
    if (allowed.tags().empty()) continue;
    const Tag first = allowed.tags().front();
    const Tag last = allowed.tags().back();
    const Score lead = scores(at)[last] == lowest_score
                           ? lowest_score
                           : to_score(static_cast<float>(scores(at)[last] - scores(at)[first]) / steps_per_nat);
    std::fill_n(scores(at), tags.size(), lowest_score);
    scores(at)[last] = lead;
    scores(at)[first] = 0;
  }
}

void Decoder::add_to_score(uint32_t at, Tag tag, float nats) {
  Score& score = scores(at)[tag];
  if (score != lowest_score) score = plus(score, to_score(nats));
}

void Decoder::best(Tag* tags) { viterbi(tables_.transitions, scores_.data(), length_, tags); }

double Decoder::sum_paths() {
  const uint32_t tags = tables_.weights.tags;
  const size_t width = kernels::padded(tags);
  potentials_.resize(length_ * width);
  marginals_.resize(length_ * width);
  work_.resize((2 * size_t{length_} + 1) * width);
  for (uint32_t at = 0; at < length_; ++at) {
    float* row = &potentials_[at * width];
    const Score* own = scores(at);
    for (Tag tag = 0; tag < tags; ++tag) row[tag] = static_cast<float>(own[tag]) * tables_.nats_per_step;
    kernels::softmax(row, tags);
    for (Tag tag = 0; tag < tags; ++tag) row[tag] = own[tag] == lowest_score ? 0 : row[tag];
  }
  return forward_backward(tables_.factors, potentials_.data(), length_, marginals_.data(), nullptr, 0,
                          work_.data());
}

double Decoder::best_with_score(Tag* tags) {
  const size_t width = kernels::padded(tables_.weights.tags);
  double score = -sum_paths();
  best(tags);
  for (size_t at = 0; at < length_; ++at) {
    const double move = at == 0 ? 1 : tables_.factors.from[tags[at - 1] * width + tags[at]];
    score += std::log(std::max(1e-300, move * potentials_[at * width + tags[at]]));
  }
  return std::min(0.0, score);
}

void Decoder::marginals(float* probabilities) {
  const size_t tags = tables_.weights.tags;
  sum_paths();
  for (size_t at = 0; at < length_; ++at) {
    const float* row = &marginals_[at * kernels::padded(tables_.weights.tags)];
    const float total = std::accumulate(row, row + tags, 1e-30F);
    for (size_t tag = 0; tag < tags; ++tag) probabilities[at * tags + tag] = row[tag] / total;
  }
}

class Decoder::Scorer {
 public:
  static constexpr int order = 1;

  explicit Scorer(Decoder& decoder) : decoder_(decoder), tags_(decoder.tables_.weights.tags) {
    std::iota(tags_.begin(), tags_.end(), Tag{0});
  }

  uint32_t length() const { return decoder_.length_; }
  std::span<const Tag> candidates(uint32_t /*at*/) const { return tags_; }
  float finish(History /*history*/) const { return 0; }

  void score(uint32_t at, History history, float* out) const {
    const Tables& tables = decoder_.tables_;
    const Score* own = decoder_.scores(at);
    const Score* moves =
        at == 0 ? nullptr : &tables.transitions.from[history.last * size_t{score_width(tables.weights.tags)}];
    for (const Tag tag : tags_) {
      const Score move = moves == nullptr ? Score{0} : moves[tag];
      out[tag] = own[tag] == lowest_score || move == lowest_score
                     ? impossible
                     : static_cast<float>(own[tag] + move) * tables.nats_per_step;
    }
  }

 private:
  Decoder& decoder_;
  std::vector<Tag> tags_;
};

void Decoder::nbest(uint32_t n, Tag* tags, size_t stride, double* scores) {
  const Scorer scorer(*this);
  lattice_.search(scorer, {.states = std::max(64U, n)});
  search_.run(lattice_, scorer, n, tags, stride, scores);
}

}  // namespace cotag::crf

#include "plugins/taggers/crf/decoder.hpp"

#include <cotag/sdk/lattice_tagger.hpp>
#include <numeric>

namespace cotag::crf {

void Decoder::open(const Batch& batch, uint32_t begin, uint32_t end) {
  const Tags& tags = tables_.sources->tags;
  first_token_ = batch.start(begin);
  chains_.clear();
  for (uint32_t sentence = begin; sentence < end; ++sentence)
    chains_.push_back({batch.start(sentence) - first_token_, batch.length(sentence)});
  lay_out_types(batch.words().subspan(first_token_, batch.start(end) - first_token_));
  sum_rows();
  for (uint32_t index = 0; index < chains_.size(); ++index) {
    const Chain chain = chains_[index];
    favour_listed(chain, &types_[place_of(index)]);
    for (Tag tag = 0; tags.are_spans() && tag < tags.size(); ++tag) {
      if (!tags.may_follow(no_tag, tag)) scores(chain.start)[tag] = lowest_score;
    }
    hold(chain, batch.held(begin + index));
  }
}

void Decoder::lay_out_types(std::span<const WordId> words) {
  entries_.prefetch(words);
  types_.assign(words.size() + (chains_.size() + 1) * reach, {tables_.boundary.data(), {}});
  for (uint32_t index = 0; index < chains_.size(); ++index) {
    TypeEntry* type = &types_[place_of(index)];
    for (const WordId word : words.subspan(chains_[index].start, chains_[index].length)) {
      *type = entries_[word];
      prefetch_bytes(type++->row, size_t{window} * tables_.weights.tags * sizeof(Score));
    }
  }
}

// Each pass over the words announces what the next one reads.
void Decoder::sum_rows() {
  constexpr uint32_t rows_per_word = window + token_feature_count;
  const uint32_t tags = tables_.weights.tags;
  const FeatureTable& own = tables_.weights.own;
  const size_t length = size_t{chains_.back().start} + chains_.back().length;
  hashes_.resize(std::max(hashes_.size(), length * token_feature_count));
  rows_.resize(std::max(rows_.size(), length * rows_per_word));
  scores_.resize(std::max(scores_.size(), length * score_width(tags)));

  uint64_t* hashes = hashes_.data();
  const Score** rows = rows_.data();
  for (uint32_t index = 0; index < chains_.size(); ++index) {
    const TypeEntry* word = &types_[place_of(index)];
    for (const TypeEntry* end = word + chains_[index].length; word < end; ++word, rows += rows_per_word) {
      std::array<uint64_t, token_feature_count> keys;
      token_features(word[-1].signs, word->signs, word[1].signs, keys.data());
#pragma GCC unroll 8
      for (const uint64_t key : keys) own.prefetch(*hashes++ = own.hash_of(key));
#pragma GCC unroll 8
      for (size_t place = 0; place < window; ++place) rows[place] = (word + reach - place)->row + place * tags;
    }
  }
  hashes = hashes_.data();
  for (rows = rows_.data(); rows < rows_.data() + length * rows_per_word; rows += rows_per_word) {
#pragma GCC unroll 8
    for (size_t index = window; index < rows_per_word; ++index) {
      rows[index] = own.find(*hashes++);
      prefetch_line(rows[index]);
      prefetch_line(rows[index] + tags - 1);
    }
  }
  sum_word_scores(tables_.transitions, rows_.data(), rows_per_word, length, scores_.data());
}

void Decoder::favour_listed(Chain chain, const TypeEntry* types) {
  const Sources& sources = *tables_.sources;
  sources.gazetteer.match(
      sources.tags, chain.length, [&](uint32_t at) { return types[at].signs; },
      [&](uint32_t at, Tag listed) {
        const Score* learned = tables_.weights.own[Gazetteer::feature_of(listed)];
        Score* row = scores(chain.start + at);
        for (Tag tag = 0; tag < sources.tags.size(); ++tag)
          row[tag] = plus(row[tag], learned[tag] + (tag == listed ? to_score(Gazetteer::head_start) : 0));
      });
}

// Only the differences between a word's scores matter, so a held tag can start from zero.
void Decoder::hold(Chain chain, std::span<const Tag> held) {
  const Tags& tags = tables_.sources->tags;
  for (uint32_t at = 0; at < held.size(); ++at) {
    const HeldTags allowed(tags, held, at);
    if (allowed.tags().empty()) continue;
    const Tag first = allowed.tags().front();
    const Tag last = allowed.tags().back();
    Score* row = scores(chain.start + at);
    const Score lead = row[last] == lowest_score
                           ? lowest_score
                           : to_score(static_cast<float>(row[last] - row[first]) / steps_per_nat);
    std::fill_n(row, tags.size(), lowest_score);
    row[last] = lead;
    row[first] = 0;
  }
}

void Decoder::add_to_score(uint32_t token, Tag tag, float nats) {
  Score& score = scores(token - first_token_)[tag];
  if (score != lowest_score) score = plus(score, to_score(nats));
}

void Decoder::best(Tag* tags) {
  std::sort(chains_.begin(), chains_.end(), [](Chain a, Chain b) { return a.length > b.length; });
  viterbi(tables_.transitions, scores_.data(), chains_, tags + first_token_);
}

double Decoder::sum_paths(Chain chain, const Tempering& tempering) {
  const uint32_t tags = tables_.weights.tags;
  const size_t width = kernels::padded(tags);
  potentials_.resize(chain.length * width);
  marginals_.resize(chain.length * width);
  work_.resize((2 * size_t{chain.length} + 1) * width);
  for (uint32_t at = 0; at < chain.length; ++at) {
    float* row = &potentials_[at * width];
    const Score* own = scores(chain.start + at);
    for (Tag tag = 0; tag < tags; ++tag) row[tag] = static_cast<float>(own[tag]) * tempering.nats_per_step;
    kernels::softmax(row, tags);
    for (Tag tag = 0; tag < tags; ++tag) row[tag] = own[tag] == lowest_score ? 0 : row[tag];
  }
  return forward_backward(tempering.factors, potentials_.data(), chain.length, marginals_.data(), nullptr, 0,
                          work_.data());
}

double Decoder::best_with_score(Chain sentence, Tag* tags) {
  const Chain chain = own_chain(sentence);
  const size_t width = kernels::padded(tables_.weights.tags);
  double score = -sum_paths(chain, tables_.calibrated);
  viterbi(tables_.transitions, scores(chain.start), std::array{Chain{0, chain.length}}, tags);
  for (size_t at = 0; at < chain.length; ++at) {
    const double move = at == 0 ? 1 : tables_.calibrated.factors.from[tags[at - 1] * width + tags[at]];
    score += std::log(std::max(1e-300, move * potentials_[at * width + tags[at]]));
  }
  return std::min(0.0, score);
}

void Decoder::marginals(Chain sentence, const Tempering& tempering, float* probabilities) {
  const Chain chain = own_chain(sentence);
  const size_t tags = tables_.weights.tags;
  sum_paths(chain, tempering);
  for (size_t at = 0; at < chain.length; ++at) {
    const float* row = &marginals_[at * kernels::padded(tables_.weights.tags)];
    const float total = std::accumulate(row, row + tags, 1e-30F);
    for (size_t tag = 0; tag < tags; ++tag) probabilities[at * tags + tag] = row[tag] / total;
  }
}

class Decoder::Scorer {
 public:
  static constexpr int order = 1;

  Scorer(Decoder& decoder, Chain chain)
      : decoder_(decoder), chain_(chain), tags_(decoder.tables_.weights.tags) {
    std::iota(tags_.begin(), tags_.end(), Tag{0});
  }

  uint32_t length() const { return chain_.length; }
  std::span<const Tag> candidates(uint32_t /*at*/) const { return tags_; }
  float finish(History /*history*/) const { return 0; }

  void score(uint32_t at, History history, float* out) const {
    const Tables& tables = decoder_.tables_;
    const Score* own = decoder_.scores(chain_.start + at);
    const Score* moves =
        at == 0 ? nullptr : &tables.transitions.from[history.last * size_t{score_width(tables.weights.tags)}];
    for (const Tag tag : tags_) {
      const Score move = moves == nullptr ? Score{0} : moves[tag];
      out[tag] = own[tag] == lowest_score || move == lowest_score
                     ? impossible
                     : static_cast<float>(own[tag] + move) * tables.calibrated.nats_per_step;
    }
  }

 private:
  Decoder& decoder_;
  Chain chain_;
  std::vector<Tag> tags_;
};

void Decoder::nbest(Chain sentence, uint32_t n, Tag* tags, size_t stride, double* scores) {
  const Scorer scorer(*this, own_chain(sentence));
  lattice_.search(scorer, {.states = std::max(64U, n)});
  search_.run(lattice_, scorer, n, tags, stride, scores);
}

}  // namespace cotag::crf

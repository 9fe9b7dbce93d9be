// Scores sentences with a model's weights, and finds their tags and probabilities.
#pragma once

#include <cotag/sdk/lattice_nbest.hpp>
#include <cotag/sdk/tagger.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "plugins/taggers/crf/type_rows.hpp"

namespace cotag::crf {

inline Chain chain_of(const Sentences& text, uint32_t sentence) {
  return {text.start(sentence), text.length(sentence)};
}

// For one thread. It opens several sentences at once, since one is too short to hide the waits for memory.
// After open, call best for all of them, or one of the rest for each. Tokens are counted in the batch.
class Decoder {
 public:
  Decoder(const Tables& tables, const TypeEntries& entries) : tables_(tables), entries_(entries) {}

  const Tables& tables() const { return tables_; }
  void open(const Batch& batch, uint32_t begin, uint32_t end);
  void add_to_score(uint32_t token, Tag tag, float nats);

  // `tags` is the whole batch's.
  void best(Tag* tags);
  // Returns log P(tags | words).
  double best_with_score(Chain sentence, Tag* tags);
  void marginals(Chain sentence, const Tempering& tempering, float* probabilities);
  void nbest(Chain sentence, uint32_t n, Tag* tags, size_t stride, double* scores);

 private:
  class Scorer;

  // From here on, tokens are counted from the first that is open.
  Chain own_chain(Chain sentence) const { return {sentence.start - first_token_, sentence.length}; }
  Score* scores(uint32_t at) { return scores_.data() + size_t{at} * score_width(tables_.weights.tags); }
  // In types_, where `reach` boundaries stand before each sentence.
  size_t place_of(uint32_t index) const { return chains_[index].start + (size_t{index} + 1) * reach; }

  void lay_out_types(std::span<const WordId> words);
  void sum_rows();
  void favour_listed(Chain chain, const TypeEntry* types);
  void hold(Chain chain, std::span<const Tag> held);
  double sum_paths(Chain chain, const Tempering& tempering);

  const Tables& tables_;
  const TypeEntries& entries_;
  uint32_t first_token_ = 0;
  std::vector<Chain> chains_;
  std::vector<TypeEntry> types_;
  std::vector<uint64_t> hashes_;
  std::vector<const Score*> rows_;
  std::vector<Score> scores_;
  std::vector<float> potentials_;
  std::vector<float> marginals_;
  std::vector<float> work_;
  Lattice lattice_;
  NBestSearch search_;
};

}  // namespace cotag::crf

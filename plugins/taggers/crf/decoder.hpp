// Scores sentences with a model's weights, and finds their tags and probabilities.
#pragma once

#include <cotag/sdk/lattice_nbest.hpp>
#include <cotag/sdk/type_memo.hpp>

#include "plugins/taggers/crf/sources.hpp"
#include "plugins/taggers/crf/weights.hpp"

namespace cotag::crf {

// Immutable: the weights, and what follows from them.
struct Tables {
  Tables(std::shared_ptr<const Sources> shared_sources, Weights learned);

  std::shared_ptr<const Sources> sources;
  Weights weights;
  float nats_per_step;  // with the temperature
  Transitions transitions;
  Factors factors;
  std::vector<Score> boundary;  // its context row
};

// All that depends on one word type: a context row, with its own features added in the middle.
struct TypeEntry {
  void prefetch() const {
    for (size_t line = 0; line < 3; ++line) prefetch_line(reinterpret_cast<const char*>(row) + 64 * line);
  }

  const Score* row;
  WordSigns signs;
};

using TypeEntries = TypeMemo<TypeEntry>;

void admit_types(Host host, const Sentences& text, const Tables& tables, TypeEntries& entries);

// For one thread. Call open, then one of the rest.
class Decoder {
 public:
  Decoder(const Tables& tables, const TypeEntries& entries) : tables_(tables), entries_(entries) {}

  void open(std::span<const WordId> words, std::span<const Tag> held);
  // Before decoding, a caller may add to a word's scores.
  Score* scores(uint32_t at) { return scores_.data() + size_t{at} * score_width(tables_.weights.tags); }

  void add_to_score(uint32_t at, Tag tag, float nats);

  void best(Tag* tags);
  // Returns log P(tags | words).
  double best_with_score(Tag* tags);
  void marginals(float* probabilities);
  void nbest(uint32_t n, Tag* tags, size_t stride, double* scores);

 private:
  class Scorer;

  void gather_rows(std::span<const WordId> words);
  void hold(std::span<const Tag> held);
  double sum_paths();

  const Tables& tables_;
  const TypeEntries& entries_;
  uint32_t length_ = 0;
  std::vector<TypeEntry> types_;
  std::vector<uint64_t> keys_;
  std::vector<const Score*> rows_;
  std::vector<Score> scores_;
  std::vector<float> potentials_;
  std::vector<float> marginals_;
  std::vector<float> work_;
  Lattice lattice_;
  NBestSearch search_;
};

}  // namespace cotag::crf

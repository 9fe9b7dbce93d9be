// P(tag | history, window) for the lattice, normalized over a word's candidates.
#pragma once

#include <array>
#include <cotag/sdk/lattice_tagger.hpp>
#include <cotag/sdk/type_memo.hpp>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "plugins/taggers/maxent/weights.hpp"

namespace cotag::maxent {

// All that tagging reads.
struct Parameters {
  Unicode unicode;
  Tags tags;
  Vocabulary vocabulary;
  Weights weights;
  double dictionary;  // a word with this count has only the tags that it was seen with
  float beam;         // as a log
};

struct Choice {
  float score;
  Tag tag;
};

// What a word type lends to the tokens around it, and the tags that it may have itself.
struct TypeEntry {
  const Choice* choices = nullptr;  // scored by the word's own predicates
  const int16_t* lends = nullptr;   // narrowed: a weight for each tag, from each of the neighbouring places
  uint32_t size = 0;

  // The choices and what is lent lie together.
  void prefetch() const { prefetch_bytes(choices, 160); }
};

class EntryMaker {
 public:
  explicit EntryMaker(const Parameters& model)
      : model_(model), predicates_(model.unicode, model.vocabulary), scores_(model.weights.width()) {}

  void open(std::string_view word);
  TypeEntry entry(Arena& arena);

 private:
  void sum_weights(Place place);
  void choose_tags();

  const Parameters& model_;
  WordPredicates predicates_;
  std::array<std::vector<PredicateId>, window> ids_;  // by place
  std::vector<float> scores_;
  std::vector<Tag> chosen_;
};

class WindowScorer {
 public:
  static constexpr int order = 2;

  WindowScorer(const Parameters& model, const TypeMemo<TypeEntry>& memo);

  void open(std::span<const WordId> words, std::span<const Tag> held);

  uint32_t length() const { return static_cast<uint32_t>(columns_.size()); }
  std::span<const Tag> candidates(uint32_t at) const {
    return {tags_.data() + columns_[at].start, columns_[at].candidates};
  }

  void score(uint32_t at, History history, float* scores) const {
    if (columns_[at].size == 1 && !model_.tags.are_spans()) {
      *scores = 0;
    } else {
      score_choices(columns_[at], history, scores);
    }
  }

  static float finish(History /*history*/) { return 0; }

 private:
  // A held word's other tags follow its candidates, since they share in the probability.
  struct Column {
    uint32_t start;
    uint32_t candidates;
    uint32_t size;
    bool one_history;  // all paths then share the word's normalizer, which may be left out
  };

  void find_context(const TypeEntry* const* around);
  float context_score(Tag tag) const;
  void list_free(const TypeEntry& entry, Column& column);
  void list_held(const TypeEntry& entry, std::span<const Tag> allowed, Column& column);
  void score_choices(Column column, History history, float* scores) const;

  const Parameters& model_;
  const TypeMemo<TypeEntry>& memo_;
  std::vector<int16_t> edge_lends_;
  TypeEntry edge_;
  std::vector<const float*> after_tag_;  // by the last tag, then for the start
  std::vector<const TypeEntry*> entries_;
  std::array<const int16_t*, window - 1> context_{};  // the rows that a token's neighbours lend it
  std::vector<Column> columns_;
  std::vector<Tag> tags_;
  std::vector<float> scores_;
};

}  // namespace cotag::maxent

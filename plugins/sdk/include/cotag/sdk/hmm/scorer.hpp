// A hidden Markov model's scores for the lattice.
#pragma once

#include <cotag/sdk/hmm/neighbours.hpp>

namespace cotag::sdk::hmm {

// What is estimated from counts once they are complete.
struct Tables {
  Tables(const Counts& counts, const Tags& tags, const Settings& settings)
      : transitions(counts.tallies().trigrams, tags, settings.smoothing),
        neighbours(counts, transitions, settings) {}

  Transitions transitions;
  Neighbours neighbours;
};

struct Candidate {
  std::array<const float*, 2> beside;
  float emission;  // log P(word | tag), up to a constant of the word
};

// The tags that a word type may have.
struct Column {
  const Tag* tags = nullptr;
  const Candidate* candidates = nullptr;
  uint32_t size = 0;

  // The tags, the candidates and their rows lie together.
  void prefetch() const {
    for (size_t line = 0; line < 4; ++line) __builtin_prefetch(reinterpret_cast<const char*>(tags) + line * 64);
  }
};

class ColumnScorer {
 public:
  static constexpr int order = 2;

  ColumnScorer(const Tables& tables, const Tags& tags, const TypeMemo<Column>& memo)
      : transitions_(tables.transitions),
        tags_(tags),
        memo_(memo),
        boundary_(transitions_.boundary()),
        unlikely_{{tables.neighbours.neutral(), tables.neighbours.neutral()}, -20} {}

  void open(std::span<const WordId> words, std::span<const Tag> held) {
    columns_.resize(words.size() + 1);
    columns_[0] = {&boundary_, &unlikely_, 1};
    for (size_t at = 0; at < words.size(); ++at) columns_[at + 1] = memo_[words[at]];
    if (!held.empty()) hold(held);
  }

  uint32_t length() const { return static_cast<uint32_t>(columns_.size() - 1); }
  std::span<const Tag> candidates(uint32_t at) const { return {columns_[at + 1].tags, columns_[at + 1].size}; }

  [[gnu::always_inline]] void score(uint32_t at, History history, float* scores) const {
    const Column column = columns_[at + 1];
    const Tag before = std::min(history.before, boundary_);
    const Tag last = std::min(history.last, boundary_);
    const float* const after_last = right_of(at, history);
    const auto emission = [&](uint32_t index) {
      const Candidate& candidate = column.candidates[index];
      return candidate.emission + candidate.beside[left][last] + after_last[column.tags[index]];
    };
    if (transitions_.has_table()) [[likely]] {
      const float* const row = transitions_.table_row(before, last);
      for (uint32_t index = 0; index < column.size; ++index)
        scores[index] = row[column.tags[index]] + emission(index);
    } else {
      transitions_.score(before, last, candidates(at), scores);
      for (uint32_t index = 0; index < column.size; ++index) scores[index] += emission(index);
    }
  }

  float finish(History history) const {
    const Tag before = std::min(history.before, boundary_);
    float score = 0;
    if (transitions_.has_table()) {
      score = transitions_.table_row(before, history.last)[boundary_];
    } else {
      transitions_.score(before, history.last, {&boundary_, 1}, &score);
    }
    return score + right_of(length(), history)[boundary_];
  }

 private:
  const float* right_of(uint32_t at, History history) const {
    return columns_[at].candidates[history.last_index].beside[right];
  }

  void hold(std::span<const Tag> held) {
    held_tags_.resize(held.size() * 2);
    held_candidates_.resize(held.size() * 2);
    for (uint32_t at = 0; at < held.size(); ++at) {
      const HeldTags allowed(tags_, held, at);
      if (allowed.tags().empty()) continue;
      const std::span<const Tag> free = candidates(at);
      Column column{&held_tags_[at * 2], &held_candidates_[at * 2], 0};
      for (const Tag tag : allowed.tags()) {
        const auto index = static_cast<size_t>(std::find(free.begin(), free.end(), tag) - free.begin());
        held_tags_[at * 2 + column.size] = tag;
        held_candidates_[at * 2 + column.size++] =
            index < free.size() ? columns_[at + 1].candidates[index] : unlikely_;
      }
      columns_[at + 1] = column;
    }
  }

  const Transitions& transitions_;
  Tags tags_;
  const TypeMemo<Column>& memo_;
  Tag boundary_;
  Candidate unlikely_;
  std::vector<Column> columns_;  // the start of the sentence, then the words
  std::vector<Tag> held_tags_;
  std::vector<Candidate> held_candidates_;
};

}  // namespace cotag::sdk::hmm

// A hidden Markov model's scores for the lattice.
#pragma once

#include <algorithm>
#include <array>
#include <cotag/sdk/hmm/neighbours.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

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
  void prefetch() const { prefetch_bytes(tags, 128); }
};

class ColumnScorer {
 public:
  static constexpr int order = 2;

  ColumnScorer(const Tables& tables, const Tags& tags, const TypeMemo<Column>& memo)
      : transitions_(tables.transitions),
        tags_(tags),
        memo_(memo),
        boundary_(transitions_.boundary()),
        unlikely_{{tables.neighbours.neutral(), tables.neighbours.neutral()}, -20},
        row_(boundary_ + 1U) {}

  void open(std::span<const WordId> words, std::span<const Tag> held) {
    columns_.resize(words.size() + 1);
    columns_[0] = {&boundary_, &unlikely_, 1};
    for (size_t at = 0; at < words.size(); ++at) columns_[at + 1] = memo_[words[at]];
    if (!held.empty()) hold(held);
  }

  uint32_t length() const { return static_cast<uint32_t>(columns_.size() - 1); }
  std::span<const Tag> candidates(uint32_t at) const { return {columns_[at + 1].tags, columns_[at + 1].size}; }

  auto steps(uint32_t at, History history) const {
    const Column column = columns_[at + 1];
    const Tag last = std::min(history.last, boundary_);
    const float* const transitions = transitions_to(candidates(at), history);
    const float* const after_last = right_of(at, history);
    return [=](size_t index) {
      const Candidate& candidate = column.candidates[index];
      const Tag tag = column.tags[index];
      return (transitions[tag] + after_last[tag]) + (candidate.emission + candidate.beside[left][last]);
    };
  }

  float finish(History history) const {
    return transitions_to({&boundary_, 1}, history)[boundary_] + right_of(length(), history)[boundary_];
  }

 private:
  // By tag. It may hold these tags alone, and last only until the next call.
  const float* transitions_to(std::span<const Tag> tags, History history) const {
    const Tag before = std::min(history.before, boundary_);
    const Tag last = std::min(history.last, boundary_);
    if (transitions_.has_table()) [[likely]]
      return transitions_.table_row(before, last);
    transitions_.score(before, last, tags, row_.data());
    return row_.data();
  }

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
  mutable std::vector<float> row_;
  std::vector<Column> columns_;  // the start of the sentence, then the words
  std::vector<Tag> held_tags_;
  std::vector<Candidate> held_candidates_;
};

}  // namespace cotag::sdk::hmm

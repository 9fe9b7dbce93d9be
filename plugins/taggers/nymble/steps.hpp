// The score of each step through one sentence, from name class to name class.
#pragma once

#include <algorithm>
#include <cmath>
#include <cotag/sdk/lattice_tagger.hpp>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "gazetteer.hpp"
#include "tables.hpp"

namespace cotag::nymble {

// All that depends on a word type alone.
struct Entry {
  Column inner;
  const Column* first = nullptr;  // at the start of a sentence, if it differs there
  uint64_t hash = 0;              // for the gazetteer
};

class Steps {
 public:
  Steps(const Chains& chains, const Tables& tables, const Gazetteer& gazetteer, float listed_bonus,
        const TypeMemo<Entry>& memo)
      : chains_(chains),
        classes_(chains.classes()),
        tables_(tables),
        gazetteer_(gazetteer),
        listed_bonus_(listed_bonus),
        memo_(memo) {}

  void open(std::span<const WordId> words, std::span<const Tag> held) {
    columns_.resize(words.size());
    for (uint32_t at = 0; at < words.size(); ++at) columns_[at] = memo_[words[at]].inner;
    if (const Column* first = memo_[words[0]].first) columns_[0] = *first;
    if (gazetteer_.empty() && held.empty()) return;
    extras_.resize(words.size() * classes_.tags().size());
    if (!gazetteer_.empty()) favour_listed(words);
    for (uint32_t at = 0; at < held.size(); ++at) hold(at, HeldTags(classes_.tags(), held, at));
  }

  const Classes& classes() const { return classes_; }
  uint32_t length() const { return static_cast<uint32_t>(columns_.size()); }

  // A function from a class to the score of ending `last` and opening that class with word `at`.
  auto openings(uint32_t at, NameClass last) const {
    const Cell* const before = at == 0 ? nullptr : &columns_[at - 1].cells[last];
    return [end = at == 0 ? 0 : before->end,
            next_class = at == 0 ? tables_.next_class(last) : before->next_class, &column = columns_[at], last,
            this](NameClass next) {
      const Cell& cell = column.cells[next];
      return end + next_class[next] + cell.as_first[last] + cell.word + column.extra[classes_.opening(next)];
    };
  }

  // Writes, for each class, the score of going on in it with word `at`.
  void continuations(uint32_t at, float* scores) const {
    const Column& last = columns_[at - 1];
    const Column& column = columns_[at];
    const float* const feature = tables_.next_feature(last.token.feature, column.token.feature);
    for (NameClass each = 0; each < classes_.size(); ++each)
      scores[each] = last.cells[each].rest + feature[each] + column.cells[each].word;
    for (const TagCount& seen : chains_.next_words().counts(last.token.key(), column.token.key())) {
      const float counted = static_cast<float>(seen.count) * last.cells[seen.tag].per_count;
      scores[seen.tag] = std::log(counted + std::exp(scores[seen.tag]) + std::numeric_limits<float>::min());
    }
    for (NameClass each = 0; each < classes_.size(); ++each)
      scores[each] += column.extra[classes_.continuing(each)];
  }

  // Starts to fetch what continuations(at) reads.
  void prefetch(uint32_t at) const {
    chains_.next_words().prefetch_counts(columns_[at - 1].token.key(), columns_[at].token.key());
    for (const Cell* cells : {columns_[at - 1].cells, columns_[at].cells}) {
      prefetch_line(cells);
      prefetch_line(cells + classes_.outside() / 2);
      prefetch_line(cells + classes_.outside());
    }
    prefetch_line(columns_[at].extra);
  }

  float ending(NameClass last) const {
    const Cell& cell = columns_.back().cells[last];
    return cell.end + cell.next_class[classes_.boundary()];
  }

  // After a word outside any name, opening a name with word `at` scores at most this much more than going on.
  float name_lead(uint32_t at) const {
    const Column& last = columns_[at - 1];
    const Column& column = columns_[at];
    return last.lead_after + column.lead_as_first -
           tables_.next_feature(last.token.feature, column.token.feature)[classes_.outside()];
  }

 private:
  // Gives the word extra scores of its own, to change.
  float* extra_of(uint32_t at) {
    const size_t width = classes_.tags().size();
    float* const own = &extras_[at * width];
    if (columns_[at].extra != own) std::copy_n(columns_[at].extra, width, own);
    columns_[at].extra = own;
    columns_[at].lead_as_first = -impossible;
    return own;
  }

  void favour_listed(std::span<const WordId> words) {
    const auto hash_at = [&](uint32_t at) { return memo_[words[at]].hash; };
    gazetteer_.match(length(), classes_, hash_at, [&](Span name) {
      for (uint32_t at = name.begin; at < name.end; ++at) {
        const Tag tag = at == name.begin ? classes_.opening(name.type) : classes_.continuing(name.type);
        // The seed has its own say about a word that it has, and lists are full of common words.
        extra_of(at)[tag] += columns_[at].token.word == Token::unknown ? listed_bonus_ : listed_bonus_ / 3;
      }
    });
  }

  void hold(uint32_t at, const HeldTags& held) {
    const std::span<const Tag> allowed = held.tags();
    for (Tag tag = 0; !allowed.empty() && tag < classes_.tags().size(); ++tag) {
      if (std::find(allowed.begin(), allowed.end(), tag) == allowed.end()) extra_of(at)[tag] = impossible;
    }
  }

  const Chains& chains_;
  const Classes& classes_;
  const Tables& tables_;
  const Gazetteer& gazetteer_;
  float listed_bonus_;
  const TypeMemo<Entry>& memo_;
  std::vector<Column> columns_;
  std::vector<float> extras_;  // by word and tag
};

}  // namespace cotag::nymble

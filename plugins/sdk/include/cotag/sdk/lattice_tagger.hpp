// Gives a tagger its tag, score, marginals and nbest from a lattice scorer. The Model derives from
// LatticeTagger<Model, Memo> and has:
//
//   class Scorer;   // see lattice.hpp; also Scorer(const Model&, const Memo&), and
//                   // void open(std::span<const WordId> words, std::span<const Tag> held) for each sentence
//   void prepare(Host, const Sentences&, Memo&) const;   // the work on word types that are new to the memo
//   Beam beam() const;   Tags tags() const;
#pragma once

#include <algorithm>
#include <array>
#include <cotag/sdk/lattice_nbest.hpp>
#include <cotag/sdk/tagger.hpp>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace cotag::sdk {

constexpr cotag_option beam_option(const char* value) {
  return number_option("beam", value, 1, 1e15,
                       "drop a tag or a path that is this many times less likely than the best");
}

// The tags that `held` leaves a word, so that a valid span sequence always exists.
class HeldTags {
 public:
  HeldTags(const Tags& tags, std::span<const Tag> held, uint32_t at) {
    const auto held_at = [&](size_t index) {
      return index < held.size() && held[index] < tags.size() ? held[index] : no_tag;
    };
    const auto opening = [&](Tag inside) { return tags.span_tag(COTAG_SPAN_BEGIN, tags.span_type(inside)); };
    const Tag own = held_at(at);
    if (own != no_tag) {
      const Tag before = at == 0 ? no_tag : held_at(at - 1);
      const bool fits = (at > 0 && before == no_tag) || tags.may_follow(before, own);
      tags_[size_++] = fits ? own : opening(own);
    } else if (const Tag next = held_at(size_t{at} + 1); tags.role(next) == COTAG_SPAN_INSIDE) {
      tags_ = {opening(next), next};
      size_ = 2;
    }
  }

  // Empty when the word is free.
  std::span<const Tag> tags() const { return {tags_.data(), size_}; }

 private:
  std::array<Tag, 2> tags_{};
  size_t size_ = 0;
};

// Drops the candidates whose scores[tag] is under lowest(the best of them).
template <class Lowest>
void keep_near_best(std::vector<Tag>& candidates, const float* scores, const Lowest& lowest) {
  float best = impossible;
  for (const Tag tag : candidates) best = std::max(best, scores[tag]);
  const float bar = lowest(best);
  size_t count = 0;
  for (const Tag tag : candidates) {
    candidates[count] = tag;
    count += scores[tag] >= bar ? 1 : 0;
  }
  candidates.resize(count);
}

// Cuts a word's candidates to the best by scores[tag], and leaves them in the order of the tags.
inline void keep_likeliest(std::vector<Tag>& candidates, const float* scores, size_t count) {
  if (candidates.size() <= count) return;
  std::nth_element(candidates.begin(), candidates.begin() + static_cast<ptrdiff_t>(count), candidates.end(),
                   [&](Tag a, Tag b) { return scores[a] > scores[b] || (scores[a] == scores[b] && a < b); });
  candidates.resize(count);
  std::sort(candidates.begin(), candidates.end());
}

// A word whose candidates are all inside tags may have no valid place. This lets it open a span instead.
inline void add_openings(std::vector<Tag>& candidates, const Tags& tags) {
  const auto is_inside = [&](Tag tag) { return tags.role(tag) == COTAG_SPAN_INSIDE; };
  if (!std::all_of(candidates.begin(), candidates.end(), is_inside)) return;
  for (size_t index = candidates.size(); index-- > 0;) {
    candidates.push_back(tags.span_tag(COTAG_SPAN_BEGIN, tags.span_type(candidates[index])));
  }
}

template <class Model, class ModelMemo>
class LatticeTagger {
 public:
  using Memo = ModelMemo;

  void tag(Host host, const Batch& batch, Memo& memo, Tag* tags) const {
    decode(host, batch, memo,
           [&](auto& work, uint32_t sentence) { work.lattice.best(tags + batch.start(sentence)); });
  }

  void score(Host host, const Batch& batch, Memo& memo, Tag* tags, double* scores) const {
    decode(host, batch, memo, [&](auto& work, uint32_t sentence) {
      work.lattice.best(tags + batch.start(sentence));
      scores[sentence] = work.lattice.forward(work.scorer) / batch.length(sentence);
    });
  }

  void marginals(Host host, const Batch& batch, Memo& memo, float* probabilities) const {
    const uint32_t tag_count = model().tags().size();
    decode(host, batch, memo, [&](auto& work, uint32_t sentence) {
      work.lattice.marginals(work.scorer, tag_count, probabilities + size_t{batch.start(sentence)} * tag_count);
    });
  }

  void nbest(Host host, const Batch& batch, Memo& memo, uint32_t n, Tag* tags, double* scores) const {
    decode(host, batch, memo, [&](auto& work, uint32_t sentence) {
      work.nbest.run(work.lattice, work.scorer, n, tags + batch.start(sentence), batch.token_count(),
                     scores + size_t{sentence} * n);
    });
  }

  // Searches each sentence, then calls use(work, sentence) with the work's lattice, scorer and worker.
  template <class Use>
  void decode(Host host, const Batch& batch, Memo& memo, const Use& use) const {
    struct Work {
      typename Model::Scorer scorer;
      uint32_t worker;
      Lattice lattice{};
      NBestSearch nbest{};
    };
    constexpr size_t block = 32;
    model().prepare(host, batch, memo);
    const Beam beam = model().beam();
    std::vector<std::unique_ptr<Work>> works(host.threads());
    host.parallel_blocks(batch.size(), block, [&](uint32_t begin, uint32_t end, uint32_t worker) {
      if (!works[worker]) works[worker] = std::make_unique<Work>(Work{{model(), memo}, worker});
      Work& work = *works[worker];
      if constexpr (requires { memo.prefetch(batch.words()); }) {
        memo.prefetch(batch.words().subspan(batch.start(begin), batch.start(end) - batch.start(begin)));
      }
      for (uint32_t sentence = begin; sentence < end; ++sentence) {
        work.scorer.open(batch.words(sentence), batch.held(sentence));
        work.lattice.search(work.scorer, beam);
        use(work, sentence);
      }
    });
  }

 private:
  const Model& model() const { return static_cast<const Model&>(*this); }
};

}  // namespace cotag::sdk

#include "engine/tools/projection/votes.hpp"

#include <algorithm>

#include "engine/tools/projection/parallel_text.hpp"

namespace cotag {
namespace {

// The word that each token counts as: its own, but for a capital that only opens the sentence.
std::vector<WordId> voters(const Corpus& corpus) {
  const Sentences text = corpus.view();
  std::vector<uint32_t> inner_counts(text.type_count());
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    for (const WordId word : text.words(sentence).subspan(1)) ++inner_counts[word];
  }
  StringTable folded;
  const std::vector<WordId> folded_ids = fold_case(corpus, folded);
  std::vector<WordId> words(text.words().begin(), text.words().end());
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    WordId& first = words[text.start(sentence)];
    const WordId lower = corpus.vocabulary().find(folded[folded_ids[first]]);
    if (lower != StringTable::absent && inner_counts[lower] > inner_counts[first]) first = lower;
  }
  return words;
}

}  // namespace

void Votes::add(Tag tag, double weight) {
  if (tag == no_tag) return;
  cast_ += weight;
  size_t rank = 0;
  while (rank < tallies_.size() && tallies_[rank].tag != tag) ++rank;
  if (rank == tallies_.size()) tallies_.push_back({tag, 0});
  tallies_[rank].count += weight;
  for (; rank > 0 && tallies_[rank].count > tallies_[rank - 1].count; --rank)
    std::swap(tallies_[rank], tallies_[rank - 1]);
}

double Votes::of(Tag tag) const {
  for (const Tally& tally : tallies_) {
    if (tally.tag == tag) return tally.count;
  }
  return 0;
}

void take_majority(const Corpus& text, const std::vector<double>& weights, bool fill, std::vector<Tag>& tags) {
  const std::vector<WordId> words = voters(text);
  std::vector<Votes> votes(text.vocabulary().size());
  for (uint32_t token = 0; token < words.size(); ++token) votes[words[token]].add(tags[token], weights[token]);
  for (uint32_t token = 0; token < words.size(); ++token) {
    if (fill || tags[token] != no_tag) tags[token] = votes[words[token]].ranked(0).tag;
  }
}

void reestimate(const Corpus& text, double second_share, std::vector<Tag>& tags) {
  const std::vector<WordId> words = voters(text);
  std::vector<Votes> votes(text.vocabulary().size());
  for (uint32_t token = 0; token < words.size(); ++token) votes[words[token]].add(tags[token]);
  // The tokens that keep the second tag are spread evenly over those that have it.
  std::vector<double> credit(votes.size());
  for (uint32_t token = 0; token < words.size(); ++token) {
    const WordId word = words[token];
    if (tags[token] != no_tag && tags[token] == votes[word].ranked(1).tag) credit[word] += second_share;
    if (credit[word] >= 1) {
      credit[word] -= 1;
    } else {
      tags[token] = votes[word].ranked(0).tag;
    }
  }
}

}  // namespace cotag

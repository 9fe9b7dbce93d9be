// Choosing what a person should label next: for a sheet, for the page, and for a program that steps the loop.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/learning/loop/selector.hpp"

namespace cotag {

struct Query {
  uint32_t budget = 0;             // tokens
  bool single_words = false;       // else whole sentences
  uint64_t random_seed = 0;        // of the random share, and for the selectors
  const Tagger* tagger = nullptr;  // the model so far, whose doubts guide the choice
  // The labelled words of the tagger's seed, for when its sentences are not at hand.
  const StringTable* known_words = nullptr;
  double random_share = 0;          // of the budget, drawn at random so that an estimate can rest on it
  const Corpus* lexicon = nullptr;  // a list of names shows how far each question reaches
  bool excerpts = true;  // single names come with a few words around them, and not in whole sentences
  // For each token of the pool, how likely it is to be a word at all; none when all are.
  std::span<const float> word_confidences;
  // In words, of the sentences that the selectors may choose. Any may be drawn at random.
  uint32_t shortest = 0;
  uint32_t longest = UINT32_MAX;
};

// The usual ones where `specs` is empty.
std::vector<Selector> selectors_for(const Runtime& runtime, Registry& registry, std::vector<std::string> specs,
                                    const Tagger* tagger, const std::shared_ptr<const WordVectors>& vectors);

// Gives sentences in the pool's order, without tags, whose words are marked as asked.
// Never suggests a sentence twice, nor a word that has a tag in the same sentence of `labelled`. With
// known_words, a sentence made only of those counts as labelled. Refuses when nothing is left that fits.
Corpus suggest(const Runtime& runtime, const Corpus& pool, const Corpus& labelled, std::vector<Selector>& chain,
               const Query& query);

// The tags to show beside the words: the lexicon's matches, and else the tagger's. Either may be null.
struct Guesses {
  Tagset tagset;
  std::vector<Tag> tags;
};
Guesses guess(const Runtime& runtime, const Corpus& sentences, const Tagger* tagger, const Corpus* lexicon);

}  // namespace cotag

#include "engine/labelling/suggestion.hpp"

#include <algorithm>
#include <unordered_map>

#include "engine/base/error.hpp"
#include "engine/base/strings.hpp"

namespace cotag {
namespace {

std::string_view key_of(std::span<const WordId> words) {
  return {reinterpret_cast<const char*>(words.data()), words.size_bytes()};
}

// One flag a token of the cache: 1 in the first copy of each sentence, unless the word has its tag.
// `labelled` has the user's tags, and `same_words` is the same text with the cache's ids.
std::vector<uint8_t> open_words(const Runtime& runtime, const Sentences& cache, const Sentences& labelled,
                                const Sentences& same_words) {
  std::vector<uint8_t> open(cache.token_count());
  std::unordered_map<std::string_view, uint32_t> firsts;
  for (uint32_t sentence = 0; sentence < cache.size(); ++sentence) {
    runtime.stop_if_cancelled();
    if (firsts.emplace(key_of(cache.words(sentence)), sentence).second)
      std::fill_n(open.begin() + cache.start(sentence), cache.length(sentence), 1);
  }
  for (uint32_t sentence = 0; sentence < labelled.size(); ++sentence) {
    const auto found = firsts.find(key_of(same_words.words(sentence)));
    for (uint32_t at = 0; found != firsts.end() && at < labelled.length(sentence); ++at) {
      if (labelled.tags(sentence)[at] != no_tag) open[cache.start(found->second) + at] = 0;
    }
  }
  return open;
}

void close_known_sentences(const Sentences& cache, const StringTable& known, std::vector<uint8_t>& open) {
  const auto is_known = [&](WordId word) { return known.find(cache.spelling(word)) != StringTable::absent; };
  for (uint32_t sentence = 0; sentence < cache.size(); ++sentence) {
    const std::span<const WordId> words = cache.words(sentence);
    if (std::all_of(words.begin(), words.end(), is_known))
      std::fill_n(open.begin() + cache.start(sentence), words.size(), 0);
  }
}

// Selectors learn of the known words as sentences of one word.
void add_known_words(const Runtime& runtime, const Wish& wish, Corpus& labelled) {
  Corpus words = labelled.sibling();
  for (uint32_t word = 0; word < wish.known_words->size(); ++word) {
    words.add_word((*wish.known_words)[word]);
    words.end_sentence();
  }
  if (words.empty()) return;
  words.set_tags(wish.tagger->tag(runtime, words.view()));
  labelled.append(words);
}

std::vector<uint8_t> open_sentences(const Sentences& cache, const std::vector<uint8_t>& open,
                                    const Wish& wish) {
  std::vector<uint8_t> keep(cache.size());
  uint32_t shortest = 0;
  for (uint32_t sentence = 0; sentence < cache.size(); ++sentence) {
    const std::span<const uint8_t> flags = cache.part(open.data(), sentence);
    if (std::find(flags.begin(), flags.end(), 1) == flags.end()) continue;
    if (shortest == 0 || flags.size() < shortest) shortest = cache.length(sentence);
    keep[sentence] = wish.single_words || flags.size() <= wish.budget ? 1 : 0;
  }
  if (shortest == 0) fail(Fault::input, "all of the pool is labelled already. Give more text with --pool.");
  if (!wish.single_words && shortest > wish.budget) {
    fail(Fault::input,
         "the budget is {} and the shortest unlabelled sentence has {}. Raise --budget, or use --unit word.",
         counted(wish.budget, "token"), shortest);
  }
  return keep;
}

// Holds to the budget whatever the selectors kept.
Suggestion within_budget(const Corpus& cache, const Choice& choice) {
  const Sentences text = cache.view();
  Suggestion suggestion{cache.sibling()};
  uint32_t left = choice.budget;
  for (const uint32_t sentence : choice.kept()) {
    std::vector<uint8_t> flags(text.length(sentence));
    if (choice.keep_words.empty() && flags.size() > left) continue;
    const uint32_t before = left;
    for (uint32_t at = 0; at < flags.size() && left > 0; ++at) {
      flags[at] = choice.keep_words.empty() ? 1 : choice.keep_words[text.start(sentence) + at];
      left -= flags[at];
    }
    if (left == before) continue;
    suggestion.sentences.append(cache, sentence);
    suggestion.to_label.insert(suggestion.to_label.end(), flags.begin(), flags.end());
  }
  if (suggestion.sentences.empty())
    fail(Fault::input, "the selectors kept nothing. Give others with --select.");
  suggestion.sentences.clear_tags();
  return suggestion;
}

}  // namespace

Suggestion suggest(const Runtime& runtime, const Corpus& pool, const Corpus& labelled,
                   std::vector<Selector>& chain, const Wish& wish) {
  Corpus cache = wish.tagger != nullptr ? Corpus(wish.tagger->tagset()) : Corpus();
  Corpus learned = cache.sibling();
  cache.append(pool, &runtime);
  cache.clear_tags();
  learned.append(labelled);
  std::vector<uint8_t> open = open_words(runtime, cache.view(), labelled.view(), learned.view());
  if (wish.known_words != nullptr) {
    close_known_sentences(cache.view(), *wish.known_words, open);
    add_known_words(runtime, wish, learned);
  }
  Choice choice{.cache = &cache,
                .teacher = wish.tagger,
                .student = wish.tagger,
                .labelled = learned.empty() ? nullptr : &learned,
                .random_seed = wish.random_seed,
                .budget = wish.budget,
                .keep = open_sentences(cache.view(), open, wish)};
  if (wish.single_words) choice.keep_words = std::move(open);
  if (wish.tagger != nullptr) cache.set_tags(wish.tagger->tag(runtime, cache.view()));
  run_chain(runtime, chain, choice);
  return within_budget(cache, choice);
}

}  // namespace cotag

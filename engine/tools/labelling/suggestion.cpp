#include "engine/tools/labelling/suggestion.hpp"

#include <algorithm>
#include <cmath>
#include <cotag/sdk/random.hpp>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/host/labeller.hpp"
#include "engine/learning/seeds/list_matches.hpp"
#include "engine/learning/seeds/phrases.hpp"
#include "engine/learning/settings/recipe.hpp"
#include "engine/tools/labelling/name_questions.hpp"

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
  std::unordered_set<std::string_view> firsts;
  for (uint32_t sentence = 0; sentence < cache.size(); ++sentence) {
    runtime.stop_if_cancelled();
    if (firsts.insert(key_of(cache.words(sentence))).second)
      std::fill_n(open.begin() + cache.start(sentence), cache.length(sentence), 1);
  }
  for (const Occurrence& found : find_occurrences(runtime, same_words, labelled.tags(), cache)) {
    for (uint32_t at = 0; at < labelled.length(found.labelled); ++at) {
      if (labelled.tags(found.labelled)[at] != no_tag) open[found.token + at] = 0;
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
void add_known_words(const Runtime& runtime, const Query& query, Corpus& labelled) {
  Corpus words = labelled.sibling();
  for (uint32_t word = 0; word < query.known_words->size(); ++word) {
    words.add_word((*query.known_words)[word]);
    words.end_sentence();
  }
  if (words.empty()) return;
  words.set_tags(query.tagger->tag(runtime, words.view()));
  labelled.append(words);
}

std::vector<uint8_t> open_sentences(const Sentences& cache, const std::vector<uint8_t>& open,
                                    const Query& query) {
  std::vector<uint8_t> keep(cache.size());
  uint32_t shortest = 0;
  for (uint32_t sentence = 0; sentence < cache.size(); ++sentence) {
    const std::span<const uint8_t> flags = cache.part(open.data(), sentence);
    if (std::find(flags.begin(), flags.end(), 1) == flags.end()) continue;
    if (shortest == 0 || flags.size() < shortest) shortest = cache.length(sentence);
    keep[sentence] = query.single_words || flags.size() <= query.budget ? 1 : 0;
  }
  if (shortest == 0) fail(Fault::input, "all of the pool is labelled already. Give more text with --pool.");
  if (!query.single_words && shortest > query.budget) {
    fail(Fault::input,
         "the budget is {} and the shortest unlabelled sentence has {}. Raise --budget, or use --unit word.",
         counted(query.budget, "token"), shortest);
  }
  return keep;
}

// One for each token of the cache.
using Questions = std::vector<Asked>;

uint32_t count_asked(const Questions& questions) {
  return static_cast<uint32_t>(questions.size()) -
         static_cast<uint32_t>(std::count(questions.begin(), questions.end(), Asked::no));
}

// What is drawn is no longer on offer to the selectors.
void draw_words(sdk::Random& random, uint32_t wanted, Choice& choice, Questions& questions) {
  for (const uint32_t token : random.permutation(questions.size())) {
    if (wanted == 0) break;
    if (std::exchange(choice.keep_words[token], 0) == 0) continue;
    questions[token] = Asked::at_random;
    --wanted;
  }
}

// The last sentence may overshoot the share, since taking only those that fit it would favour short ones.
void draw_sentences(sdk::Random& random, uint32_t wanted, Choice& choice, Questions& questions) {
  const Sentences text = choice.cache->view();
  const uint32_t most = std::min(choice.budget, std::max(2 * wanted, choice.budget / 2));
  uint32_t drawn = 0;
  for (const uint32_t sentence : random.permutation(text.size())) {
    if (drawn >= wanted) break;
    if (choice.keep[sentence] == 0 || drawn + text.length(sentence) > most) continue;
    choice.keep[sentence] = 0;
    for (uint32_t token = text.start(sentence); token < text.start(sentence + 1); ++token) {
      if (!choice.keep_words.empty() && std::exchange(choice.keep_words[token], 0) == 0) continue;
      questions[token] = Asked::at_random;
      ++drawn;
    }
  }
}

// Holds to the budget whatever the selectors kept.
void ask_kept(const Choice& choice, Questions& questions) {
  const Sentences text = choice.cache->view();
  uint32_t left = choice.budget;
  for (const uint32_t sentence : choice.kept()) {
    if (choice.keep_words.empty() && text.length(sentence) > left) continue;
    for (uint32_t token = text.start(sentence); token < text.start(sentence + 1) && left > 0; ++token) {
      if (!choice.keep_words.empty() && choice.keep_words[token] == 0) continue;
      questions[token] = Asked::chosen;
      --left;
    }
  }
}

// The sentences with a question, or with `excerpts` only the words near one.
Corpus gather_questions(const Corpus& cache, const Questions& questions, bool excerpts) {
  const Sentences text = cache.view();
  Corpus chosen;
  Questions marks;
  for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
    const std::span<const Asked> own = text.part(questions.data(), sentence);
    if (std::all_of(own.begin(), own.end(), [](Asked asked) { return asked == Asked::no; })) continue;
    for (const sdk::Span& part :
         excerpts ? excerpts_of(own) : std::vector{sdk::Span{0, text.length(sentence)}}) {
      marks.insert(marks.end(), own.begin() + part.begin, own.begin() + part.end);
      for (uint32_t at = part.begin; at < part.end; ++at)
        chosen.add_word(cache.written(text.start(sentence) + at));
      const bool is_whole = part.end - part.begin == own.size();
      chosen.end_sentence(is_whole ? cache.line(sentence) : 0);
      if (is_whole) chosen.set_source(chosen.size() - 1, cache.source(sentence));
    }
  }
  if (chosen.empty()) fail(Fault::input, "the selectors kept nothing. Give others with --select.");
  chosen.set_asked(std::move(marks));
  return chosen;
}

bool is_about_names(const Query& query, const Corpus& labelled) {
  if (query.tagger != nullptr) return query.tagger->tagset().are_spans();
  return Tagset((query.lexicon != nullptr ? *query.lexicon : labelled).used_tags()).are_spans();
}

// If a word is split wrongly, nothing is known of its tag. A selector may ask about any sentences of the cache.
std::function<void(const Sentences&, std::vector<float>&)> doubt_of_splitting(
    const Sentences& cache, std::span<const float> confidences) {
  std::unordered_map<std::string_view, uint32_t> starts;
  for (uint32_t sentence = 0; sentence < cache.size(); ++sentence)
    starts.emplace(key_of(cache.words(sentence)), cache.start(sentence));
  return [starts = std::move(starts), confidences](const Sentences& text, std::vector<float>& marginals) {
    for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
      const size_t tags = marginals.size() / text.token_count();
      const auto found = starts.find(key_of(text.words(sentence)));
      for (uint32_t at = 0; found != starts.end() && at < text.length(sentence); ++at) {
        const float sure = confidences[found->second + at];
        for (float& each : std::span(marginals).subspan((text.start(sentence) + at) * tags, tags))
          each = sure * each + (1 - sure) / static_cast<float>(tags);
      }
    }
  };
}

}  // namespace

std::vector<Selector> selectors_for(const Runtime& runtime, Registry& registry, std::vector<std::string> specs,
                                    const Tagger* tagger, const std::shared_ptr<const WordVectors>& vectors) {
  const Plugin* plugin = tagger != nullptr ? &tagger->plugin() : nullptr;
  const bool knows_doubt = plugin != nullptr && plugin->has(COTAG_EXTENSION_MARGINALS);
  if (specs.empty()) specs = {recipe_options(knows_doubt ? "suggest-with-model" : "suggest")[0].second};
  const Tagset tagset = tagger != nullptr ? tagger->tagset() : Tagset();
  const Offer offer{COTAG_SELECTS_FOR_LABELLING, tagset.are_spans() ? uint32_t{COTAG_NEEDS_SPANS} : 0, plugin,
                    plugin};
  std::vector<Selector> chain;
  for (const std::string& text : specs) {
    const Spec spec = Spec::parse(registry, COTAG_KIND_SELECTOR, text);
    check_needs(spec.plugin(), offer);
    runtime.note("selector " + spec.text());
    chain.emplace_back(runtime, std::make_shared<const Setup>(spec, tagset, vectors));
  }
  return chain;
}

Corpus suggest(const Runtime& runtime, const Corpus& pool, const Corpus& labelled, std::vector<Selector>& chain,
               const Query& query) {
  Corpus cache = query.tagger != nullptr ? Corpus(query.tagger->tagset()) : Corpus();
  Corpus learned = cache.sibling();
  cache.append(pool, &runtime);
  cache.clear_tags();
  learned.append(labelled);
  std::vector<uint8_t> open = open_words(runtime, cache.view(), labelled.view(), learned.view());
  if (query.known_words != nullptr) {
    close_known_sentences(cache.view(), *query.known_words, open);
    add_known_words(runtime, query, learned);
  }
  Choice choice{.cache = &cache,
                .teacher = query.tagger,
                .student = query.tagger,
                .labelled = learned.empty() ? nullptr : &learned,
                .random_seed = query.random_seed,
                .budget = query.budget,
                .keep = open_sentences(cache.view(), open, query)};
  if (!query.word_confidences.empty()) choice.temper = doubt_of_splitting(cache.view(), query.word_confidences);
  if (query.single_words) choice.keep_words = std::move(open);

  // A word by itself says nothing of F1, so for names whole sentences are drawn.
  const bool single_names = query.single_words && is_about_names(query, labelled);
  const bool all_random = chain.size() == 1 && draws_at_random(chain[0].plugin());
  const auto wanted = static_cast<uint32_t>(std::lround((all_random ? 1 : query.random_share) * query.budget));
  Questions questions(cache.token_count(), Asked::no);
  sdk::Random random(sdk::combine(query.random_seed, labelled.tagged_count()));
  (query.single_words && !single_names ? draw_words : draw_sentences)(random, wanted, choice, questions);

  choice.budget -= count_asked(questions);
  for (uint32_t sentence = 0; sentence < cache.size(); ++sentence) {
    const uint32_t length = cache.view().length(sentence);
    if (length < query.shortest || length > query.longest) choice.keep[sentence] = 0;
  }
  if (choice.budget > 0 && (wanted < query.budget || choice.budget == query.budget)) {
    if (query.tagger != nullptr) cache.set_tags(query.tagger->tag(runtime, cache.view()));
    if (single_names) {
      ask_about_names(runtime, chain, choice, query.lexicon, questions);
    } else {
      run_chain(runtime, chain, choice);
      ask_kept(choice, questions);
    }
  }
  return gather_questions(cache, questions, single_names && query.excerpts);
}

Guesses guess(const Runtime& runtime, const Corpus& sentences, const Tagger* tagger, const Corpus* lexicon) {
  std::optional<Labeller> labeller;
  const Tagging predicted = tagger != nullptr ? labeller.emplace(runtime, *tagger).label(sentences) : Tagging();
  std::vector<std::string> names = lexicon != nullptr ? lexicon->used_tags() : std::vector<std::string>();
  for (Tag tag = 0; predicted.tagset != nullptr && tag < predicted.tagset->size(); ++tag)
    names.emplace_back(predicted.tagset->name(tag));
  Guesses guesses{Tagset(names), std::vector<Tag>(sentences.token_count(), no_tag)};
  if (lexicon != nullptr) {
    Corpus list(guesses.tagset);
    Corpus text = list.sibling();
    list.append(*lexicon);
    text.append(sentences);
    guesses.tags = listed_tags(runtime, list.view(), text.view(), tagger != nullptr);
  }
  for (size_t token = 0; token < predicted.tags.size(); ++token) {
    if (guesses.tags[token] == no_tag)
      guesses.tags[token] = guesses.tagset.find(predicted.tagset->name(predicted.tags[token]));
  }
  for (uint32_t sentence = 0; tagger != nullptr && sentence < sentences.size(); ++sentence)
    guesses.tagset.mend(sentences.view().part(guesses.tags.data(), sentence));
  return guesses;
}

}  // namespace cotag

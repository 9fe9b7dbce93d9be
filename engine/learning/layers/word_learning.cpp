#include "engine/learning/layers/word_learning.hpp"

#include <cmath>
#include <cotag/sdk/random.hpp>
#include <numeric>

#include "engine/core/base/error.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/layers/boundaries/word_finder.hpp"
#include "engine/learning/eval/folds.hpp"

namespace cotag {
namespace {

constexpr uint32_t word_folds = 5;
// Folds are run until so many words have been held out, which tells F1 to about half a point.
constexpr uint32_t words_to_hold_out = 4000;
// A fold learns from no more words than these, so that a large seed is judged as fast as a small one.
constexpr uint32_t most_fold_words = 20'000;
// Beyond these, counts of strings gain little and make the model large.
constexpr uint32_t most_pool_atoms = 600'000;
constexpr uint32_t most_listed_words = 300'000;
// A layer takes time on all later text, so it must gain so many points of word F1, or mend this share of the
// errors.
constexpr double least_gain = 0.25;
constexpr double least_mended = 0.15;

uint64_t errors_in(const Tally& words) { return words.gold + words.predicted - 2 * words.correct; }

bool is_worth_it(const Tally& words, const Tally& so_far) {
  const double gain = words.f1() - so_far.f1();
  // A word that is split wrongly makes three errors, and a single one may be mended by chance.
  return errors_in(words) + 6 <= errors_in(so_far) &&
         gain >= std::min(least_gain, least_mended * (100 - so_far.f1()));
}

std::vector<uint32_t> all_sentences(const Corpus& corpus) {
  std::vector<uint32_t> all(corpus.size());
  std::iota(all.begin(), all.end(), 0U);
  return all;
}

}  // namespace

WordLearner::WordLearner(const Runtime& runtime, LayerGrower grower, const Inputs& inputs)
    : grower_(std::move(grower)), habits_(inputs.token_habits) {
  for (const Corpus& seed : inputs.splitting_seed ? std::span(&*inputs.splitting_seed, 1) : inputs.seeds)
    seed_.append(seed, &runtime);
  if (seed_.empty()) return;
  written_ = written_sentences(document_of(seed_), inputs.pools);
  for (uint32_t sentence = 0; sentence < seed_.size(); ++sentence)
    written_[sentence].weight = seed_.view().weight(sentence);
  make_folds();
  // Words that the rules have by heart would hide where they fail.
  Habits general = Habits::load(inputs.token_habits);
  general.whole.clear();
  Tokenizer plain(std::move(general));
  std::vector<WrittenSentence> sample;
  for (const uint32_t sentence : folds_.empty() ? all_sentences(seed_) : folds_[0].rest)
    sample.push_back(written_[sentence]);
  for (size_t at = 0; !folds_.empty() && at < folds_[0].held_out.size(); ++at)
    sample.push_back(written_[folds_[0].held_out[at]]);
  joints_ = learn_joints(sample, plain);
  cut_pool_and_lexicon(inputs);
}

void WordLearner::make_folds() {
  if (seed_.size() < word_folds) return;
  const std::vector<Dealt> order = deal_folds(seed_.view(), word_folds, grower_.run().random_seed);
  for (uint32_t fold = 0, held = 0; fold < word_folds && held < words_to_hold_out; ++fold) {
    Fold& made = folds_.emplace_back();
    for (uint32_t at = 0, words = 0; at < order.size() && words < most_fold_words; ++at) {
      (order[at].fold == fold ? made.held_out : made.rest).push_back(order[at].sentence);
      (order[at].fold == fold ? held : words) += seed_.view().length(order[at].sentence);
    }
    std::sort(made.held_out.begin(), made.held_out.end());
    std::sort(made.rest.begin(), made.rest.end());
  }
}

void WordLearner::cut_pool_and_lexicon(const Inputs& inputs) {
  const bool fields = grower_.reads_fields(words_layer, "words");
  AtomCutter pool_cutter(joints_, fields);
  for (const Document* text : raw_sources(inputs.pools)) {
    if (pool_.token_count() < most_pool_atoms) pool_cutter.cut(*text, pool_);
  }
  Tokenizer tokenizer(Habits::load(inputs.token_habits));
  Document entries;
  const auto list = [&](const StringTable& words) {
    for (uint32_t id = 0; id < words.size() && entries.size() < most_listed_words; ++id)
      append_raw(tokenizer, words[id], entries);
  };
  list(inputs.lexicon.vocabulary());
  list(inputs.listed_forms.vocabulary());
  // A pool that is split already is a list of words too. That tells nothing where spaces do the splitting.
  for (const Corpus& pool : inputs.pools) {
    if (!joints_.open_scripts.empty() && raw_sources({&pool, 1}).empty()) list(pool.vocabulary());
  }
  Corpus units;
  AtomCutter(joints_, fields).cut(entries, units);
  for (uint32_t entry = 0; entry < units.size(); ++entry) {
    const uint32_t first = units.view().start(entry);
    for (uint32_t at = first; at < units.view().start(entry + 1); ++at)
      lexicon_.add_word(units.written(at), at == first ? boundary::token : boundary::inside);
    lexicon_.end_sentence();
  }
}

Habits WordLearner::habits_of(const std::vector<uint32_t>& sentences) const {
  return Habits::learn(seed_.subset(sentences).view(), grower_.run().letters);
}

// Each sentence meets rules that have not seen it, as new text will.
WordExamples WordLearner::examples_of(const std::vector<uint32_t>& sentences, Depth depth) const {
  WordExamples examples{{depth == boundaries ? joints_ : Joints(), grower_.reads_fields(words_layer, "words")},
                        grower_.reads_fields(expansions_layer, "expansions"),
                        depth == boundaries};
  for (size_t part = 0; part < word_folds; ++part) {
    std::vector<WrittenSentence> own;
    std::vector<uint32_t> others;
    for (size_t at = 0; at < sentences.size(); ++at)
      at* word_folds / sentences.size() == part ? own.push_back(written_[sentences[at]])
                                                : others.push_back(sentences[at]);
    Tokenizer tokenizer(habits_of(others));
    examples.add(own, tokenizer);
  }
  return examples;
}

Layer WordLearner::grow_expansions(const Runtime& runtime, const WordExamples& examples,
                                   const std::shared_ptr<const WordVectors>& vectors) const {
  Layer layer = grower_.grow(runtime, {expansions_layer, std::string(kinds::boundaries)}, "expansions",
                             {.seeds = {examples.pieces}, .token_habits = habits_}, vectors, false);
  for (const std::string& word : examples.expanded) layer.data += word + " ";
  return layer;
}

Layers WordLearner::train(const Runtime& runtime, const std::vector<uint32_t>& sentences, Depth depth,
                          bool with_rounds) const {
  Layers layers;
  if (depth == rules) return layers;
  const WordExamples examples = examples_of(sentences, depth);
  if (depth == boundaries) {
    const Inputs inputs{
        .seeds = {examples.atoms}, .pools = {pool_}, .lexicon = lexicon_, .token_habits = habits_};
    layers.push_back(grower_.grow(runtime, {words_layer, std::string(kinds::boundaries)}, "words", inputs,
                                  nullptr, with_rounds));
    layers.back().data = joints_.store();
  }
  if (!examples.expanded.empty() && !grower_.run().leaves_out(expansions_layer))
    layers.push_back(grow_expansions(runtime, examples, nullptr));
  return layers;
}

Document WordLearner::gold_of(const Fold& fold) const { return document_of(seed_.subset(fold.held_out)); }

WordLearner::Depth WordLearner::choose_depth(const Runtime& runtime) {
  const auto score = [&](const Fold& fold, const Document& split) {
    return score_text({gold_of(fold), {}, "the seed"}, {split, {}, "its text"}).words;
  };
  for (Fold& fold : folds_) {
    Tokenizer tokenizer(habits_of(fold.rest));
    for (const uint32_t sentence : fold.held_out) append_raw(tokenizer, written_[sentence].text, fold.by_rules);
    by_rules_ += score(fold, fold.by_rules);
    fold.split = fold.by_rules;
  }
  const bool is_wanted = grower_.run().tagger_of(words_layer) != nullptr;
  // A seed too small to hold any out still shows whether words are cut or joined where no rule would.
  if (folds_.empty())
    return is_wanted || !joints_.open_scripts.empty() || joints_.spaced_words ? boundaries : rules;
  const bool has_ranges = std::any_of(written_.begin(), written_.end(), [](const WrittenSentence& sentence) {
    return std::any_of(sentence.tokens.begin(), sentence.tokens.end(),
                       [](const auto& token) { return !token.words.empty(); });
  });
  Depth best = rules;
  Tally best_words = by_rules_;
  for (const Depth depth : {expansions, boundaries}) {
    const bool forced = is_wanted && depth == boundaries;
    if (!forced &&
        (errors_in(best_words) == 0 || (depth == expansions && (!has_ranges || !joints_.open_scripts.empty()))))
      continue;
    std::vector<Document> splits(folds_.size());
    runtime.parallel_for(folds_.size(), [&](size_t index, uint32_t /*worker*/) {
      splits[index] = folds_[index].by_rules;
      WordFinder(runtime.silent(), train(runtime.silent(), folds_[index].rest, depth, false))
          .split(splits[index]);
    });
    Tally words;
    for (size_t index = 0; index < folds_.size(); ++index) words += score(folds_[index], splits[index]);
    runtime.log(Level::detail,
                fmt::format("held out, the rules give word F1 {:.2f}, and learning {} gives {:.2f}",
                            by_rules_.f1(), depth == expansions ? "expansions" : "boundaries", words.f1()));
    if (!forced && !is_worth_it(words, best_words)) continue;
    best = depth;
    best_words = words;
    for (size_t index = 0; index < folds_.size(); ++index) folds_[index].split = std::move(splits[index]);
  }
  return best;
}

Tally WordLearner::held_out_words() const {
  Tally words;
  for (const Fold& fold : folds_)
    words += score_text({gold_of(fold), {}, "the seed"}, {fold.split, {}, "its text"}).words;
  return words;
}

bool WordLearner::try_out(const Runtime& runtime) {
  depth_ = seed_.empty() ? rules : choose_depth(runtime);
  return depth_ != rules;
}

Layers WordLearner::learn(const Runtime& runtime) {
  try_out(runtime);
  return train(runtime.silent(), all_sentences(seed_), depth_, true);
}

void WordLearner::refine(const Runtime& runtime, Layers& layers,
                         const std::shared_ptr<const WordVectors>& vectors) const {
  for (Layer& layer : layers) {
    if (layer.name != expansions_layer || !vectors) continue;
    layer = grow_expansions(runtime.silent(), examples_of(all_sentences(seed_), depth_), vectors);
  }
}

std::optional<double> WordLearner::score_of_rules() const {
  return folds_.empty() ? std::nullopt : std::optional(by_rules_.f1());
}

}  // namespace cotag

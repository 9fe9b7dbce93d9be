#include "engine/learning/layers/sentence_learning.hpp"

#include <cotag/sdk/random.hpp>

#include "engine/core/base/error.hpp"
#include "engine/core/layers/boundaries/atoms.hpp"
#include "engine/core/layers/boundaries/sentence_finder.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/splitting/sentence_rules.hpp"
#include "engine/learning/eval/folds.hpp"

namespace cotag {
namespace {

constexpr uint32_t sentence_folds = 5;
constexpr size_t sentences_to_a_paragraph = 5;
// Each sentence meets several neighbours. These many orders of a small seed weigh as much as one of a large
// one.
constexpr uint32_t orders = 4;
constexpr size_t most_seed_sentences = 3000;
constexpr size_t most_pool_words = 150'000;
// Folds are run until so many sentences have been held out.
constexpr size_t sentences_to_hold_out = 200;

// Texts that run on, as the rules split them.
struct Joined {
  Joined(std::span<const std::string_view> texts, size_t to_a_paragraph, Tokenizer& rules) {
    std::vector<size_t> offsets;
    for (size_t first = 0; first < texts.size(); first += to_a_paragraph) {
      std::string paragraph;
      for (const std::string_view text : texts.subspan(first, std::min(to_a_paragraph, texts.size() - first))) {
        paragraph += gap_between_sentences(paragraph);
        offsets.push_back(document.text.size() + paragraph.size());
        paragraph += text;
      }
      std::replace(paragraph.begin(), paragraph.end(), '\n', ' ');
      append_raw(rules, paragraph, document);
    }
    auto offset = offsets.begin();
    for (uint32_t word = 0; word < document.words.size() && offset != offsets.end(); ++word) {
      if (document.words[word].offset < *offset) continue;
      starts.push_back(word);
      offset = std::upper_bound(offset, offsets.end(), document.words[word].offset);
    }
    starts.push_back(static_cast<uint32_t>(document.words.size()));
  }

  Tally score(const std::vector<uint32_t>& found) const {
    Tally tally{0, found.size() - 1, starts.size() - 1};
    for (size_t at = 0; at + 1 < found.size(); ++at) {
      const auto same = std::lower_bound(starts.begin(), starts.end(), found[at]);
      tally.correct += *same == found[at] && same[1] == found[at + 1] ? 1 : 0;
    }
    return tally;
  }

  Document document;
  std::vector<uint32_t> starts;  // the first word of each text, and the end
};

class SentenceLearner {
 public:
  SentenceLearner(const LayerGrower& grower, const Corpus& seed, std::span<const WrittenSentence> written,
                  const Inputs& inputs)
      : grower_(grower),
        seed_(seed),
        written_(written),
        habits_(inputs.token_habits),
        fields_(grower.reads_fields(sentences_layer, "sentences")) {
    std::vector<std::string_view> paragraphs;
    size_t words = 0;
    for (const Document* text : raw_sources(inputs.pools)) {
      for (uint32_t sentence = 0, first = 0; sentence < text->size() && words < most_pool_words; ++sentence) {
        const uint32_t next = text->sentence_starts[sentence + 1];
        const uint32_t end = text->words[next - 1].end();
        if (next < text->words.size() && !has(text->at({end, text->words[next].offset - end}), '\n')) continue;
        paragraphs.push_back(text->at({text->words[first].offset, end - text->words[first].offset}));
        words += next - std::exchange(first, next);
      }
    }
    constexpr size_t paragraphs_in_a_row = 20;
    Tokenizer rules(Habits::load(habits_));
    const Joined pool(paragraphs, paragraphs_in_a_row, rules);
    UnitIds ids;
    add_paragraphs(pool.document, fields_, ids, pool_, pool.starts);
  }

  // By rules that have seen only the sentences `known`.
  Joined join(const std::vector<uint32_t>& sentences, const std::vector<uint32_t>& known) const {
    sdk::Random random(grower_.run().random_seed);
    std::vector<std::string_view> texts;
    for (uint32_t order = 0; order < orders; ++order) {
      for (const uint32_t at : random.permutation(static_cast<uint32_t>(sentences.size())))
        texts.emplace_back(written_[sentences[at]].text);
    }
    Tokenizer rules(Habits::learn(seed_.subset(known).view(), grower_.run().letters));
    return {texts, sentences_to_a_paragraph, rules};
  }

  Layer train(const Runtime& runtime, const std::vector<uint32_t>& sentences) const {
    const Joined joined = join(sentences, sentences);
    Corpus units;
    UnitIds ids;
    add_paragraphs(joined.document, fields_, ids, units);
    for (uint32_t word = 0; word < units.token_count(); ++word)
      units.set_tag(word, std::binary_search(joined.starts.begin(), joined.starts.end(), word)
                              ? sentence_start
                              : sentence_inside);
    units.scale_weights(1.0F / orders);
    return grower_.grow(runtime, {sentences_layer, std::string(kinds::boundaries)}, "sentences",
                        {.seeds = {units}, .pools = {pool_}, .token_habits = habits_}, nullptr, false);
  }

 private:
  const LayerGrower& grower_;
  const Corpus& seed_;
  std::span<const WrittenSentence> written_;
  std::string habits_;
  bool fields_;
  Corpus pool_;
};

uint64_t misses_in(const Tally& sentences) {
  return sentences.gold + sentences.predicted - 2 * sentences.correct;
}

}  // namespace

LearnedSentences learn_sentences(const Runtime& runtime, const LayerGrower& grower, const Corpus& seed,
                                 std::span<const WrittenSentence> written, const Inputs& inputs) {
  LearnedSentences learned;
  if (seed.size() < 2 * sentence_folds) return learned;
  std::vector<Dealt> order = deal_folds(seed.view(), sentence_folds, grower.run().random_seed);
  order.resize(std::min(order.size(), most_seed_sentences));
  const auto sentences_of = [&](size_t fold, bool held_out) {
    std::vector<uint32_t> sentences;
    for (const Dealt& each : order) {
      if ((each.fold == fold) == held_out) sentences.push_back(each.sentence);
    }
    return sentences;
  };
  const SentenceLearner learner(grower, seed, written, inputs);
  std::vector<Joined> held_out;
  for (size_t fold = 0; fold < sentence_folds && learned.by_rules.gold < orders * sentences_to_hold_out;
       ++fold) {
    const Joined& text =
        held_out.emplace_back(learner.join(sentences_of(fold, true), sentences_of(fold, false)));
    learned.by_rules += text.score(text.document.sentence_starts);
  }
  const bool is_wanted = grower.run().tagger_of(sentences_layer) != nullptr;
  // One wrong end makes three misses in each order, and a single one may be mended by chance.
  constexpr uint64_t by_chance = uint64_t{3} * orders;
  if (misses_in(learned.by_rules) <= by_chance && !is_wanted) return learned;
  runtime.parallel_for(held_out.size() + 1, [&](size_t fold, uint32_t /*worker*/) {
    if (fold == held_out.size())
      return void(learned.layer = learner.train(runtime.silent(), sentences_of(sentence_folds, false)));
    SentenceFinder(runtime.silent(), learner.train(runtime.silent(), sentences_of(fold, false)))
        .split(held_out[fold].document);
  });
  for (const Joined& text : held_out) learned.by_layer += text.score(text.document.sentence_starts);
  runtime.log(Level::detail,
              fmt::format("held out, the rules give sentence F1 {:.2f}, and learning gives {:.2f}",
                          learned.by_rules.f1(), learned.by_layer.f1()));
  const double mended =
      (learned.by_layer.f1() - learned.by_rules.f1()) / 50 * static_cast<double>(learned.by_rules.gold);
  if (!is_wanted && mended <= by_chance) learned.layer.reset();
  return learned;
}

}  // namespace cotag

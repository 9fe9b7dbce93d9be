// Each part of the seed is analysed by a grammar of the other parts, so the weights learn how far a grammar can
// be trusted on words that it has not seen.
#include <algorithm>
#include <array>
#include <cmath>
#include <cotag/sdk/random.hpp>
#include <deque>
#include <numeric>
#include <utility>

#include "plugins/taggers/glosser/model.hpp"

namespace cotag::glosser {
namespace {

// Weights that are learned by AdaGrad, and given out as their means over the steps.
class Learning {
 public:
  explicit Learning(float rate) : rate_(rate) {}

  const std::array<float, 3>& operator[](uint64_t key) const { return table_[key]; }
  void prefetch(uint64_t key) const { table_.prefetch(key); }
  void set(uint64_t key, float weight) { table_.change(key) = {weight, 0, 0}; }

  // visit(key, weight), in no set order.
  template <class Visit>
  void each(const Visit& visit) const {
    table_.each([&](uint64_t key, const std::array<float, 3>& entry) {
      visit(key, entry[0] - entry[2] / static_cast<float>(steps_ + 1));
    });
  }

  // One step up the likelihood of the right options. Returns the one that scored best.
  uint32_t step(std::span<const Features> options, const std::vector<bool>& right, float weight) {
    // Smaller errors would fill the table and teach nothing.
    constexpr float least_error = 0.01F;
    // Keeps the first step of a rare feature short. Tuned on dev.
    constexpr float damping = 3;
    ++steps_;
    all_.clear();
    for (const Features& features : options) all_.push_back(score_of(*this, features));
    const auto best = static_cast<uint32_t>(std::max_element(all_.begin(), all_.end()) - all_.begin());
    if (std::find(right.begin(), right.end(), true) == right.end()) return best;
    wanted_ = all_;
    for (size_t index = 0; index < right.size(); ++index)
      wanted_[index] = right[index] ? wanted_[index] : no_score;
    to_probabilities(all_);
    to_probabilities(wanted_);
    for (size_t index = 0; index < options.size(); ++index) {
      const float error = wanted_[index] - all_[index];
      if (std::abs(error) < least_error) continue;
      for (const Feature& feature : options[index]) {
        const float slope = weight * error * feature.value;
        auto& [value, squares, lag] = table_.change(feature.key);
        squares += slope * slope;
        const float change = rate_ * slope / std::sqrt(damping + squares);
        value += change;
        lag += change * static_cast<float>(steps_);
      }
    }
    return best;
  }

  FrozenTable<float> frozen() const {
    // Trades the model's size and speed against accuracy. Tuned on dev.
    constexpr float least_weight = 0.015F;
    FrozenTable<float>::Entries entries;
    each([&](uint64_t key, float weight) {
      if (std::abs(weight) >= least_weight) entries.push_back({key, {weight}});
    });
    std::sort(entries.begin(), entries.end());
    return FrozenTable<float>(entries);
  }

 private:
  float rate_;
  uint64_t steps_ = 0;
  KeyTable<std::array<float, 3>>
      table_;  // a weight, the squares of its slopes, and its changes times their steps
  std::vector<float> all_;
  std::vector<float> wanted_;
};

class Learner {
 public:
  Learner(Host host, Setup setup, const Training& training, const cotag_interlinear& lines, Model& model)
      : host_(host),
        setup_(setup),
        unicode_(host.raw()),
        text_(training.labelled()),
        random_(training.random_seed()),
        model_(model),
        folds_(std::min(setup.integer("folds"), text_.size())),
        types_(text_.token_count()) {
    std::vector<Inventory::Labelled> words;
    for (uint32_t token = 0; token < text_.token_count(); ++token)
      words.push_back({text_.spelling(text_.words()[token]),
                       text_.tags()[token] == no_tag ? cotag_analysis{"", "", ""} : lines.analyses[token]});
    examples_ = model.inventory.learn(host, words);
    for (uint32_t sentence = 0; sentence < text_.size(); ++sentence)
      translations_.emplace_back(unicode_, lines.translations[sentence]);
  }

  // When the inventory and the paradigms are whole.
  void learn() {
    model_.grammar = Grammar(model_.inventory, usage_without(none));
    find_common_words();
    host_.parallel_for(folds_.size(),
                       [&](size_t fold, uint32_t /*worker*/) { analyse_fold(static_cast<uint32_t>(fold)); });
    count_marks();
    keep_sentences();
    const Learning screen = learn_screen();
    host_.parallel_for(folds_.size(), [&](size_t fold, uint32_t /*worker*/) {
      for (WordType& type : folds_[fold].types) screen_options(knowledge_of(fold), screen, type);
    });
    model_.screen = screen.frozen();
    model_.weights = learn_weights(screen).frozen();
  }

 private:
  struct Fold {
    Grammar grammar;
    std::deque<WordType> types;
  };

  Knowledge knowledge_of(size_t fold) const {
    return {model_.inventory, folds_[fold].grammar, model_.paradigms};
  }

  size_t fold_of(size_t sentence) const { return sentence % folds_.size(); }

  Usage usage_without(uint32_t fold) const {
    const Inventory& inventory = model_.inventory;
    const std::vector<float> zeros(inventory.morphemes.size());
    Usage usage{std::vector<float>(inventory.examples.size()), zeros, zeros};
    for (uint32_t sentence = 0; sentence < text_.size(); ++sentence) {
      if (fold_of(sentence) == fold) continue;
      for (const uint32_t example : text_.part(examples_.data(), sentence)) {
        if (example == none) continue;
        usage.uses[example] += text_.weight(sentence);
        if (translations_[sentence].words.empty()) continue;
        const Analysis& analysis = inventory.examples[example].analysis;
        const uint32_t id = analysis.morphs[analysis.stem].morpheme;
        usage.translated[id] += 1;
        usage.matched[id] += translations_[sentence].count(inventory.morphemes[id].senses) > 0 ? 1.0F : 0;
      }
    }
    return usage;
  }

  void find_common_words() {
    // Of the translations.
    constexpr double least_share = 0.01;
    KeyTable<uint32_t> counts;
    for (const Translation& translation : translations_) {
      for (const uint64_t key : translation.keys) ++counts.change(key);
    }
    counts.each([&](uint64_t key, uint32_t count) {
      if (count > 1 && count > least_share * text_.size()) model_.common_words.push_back(key);
    });
    std::sort(model_.common_words.begin(), model_.common_words.end());
  }

  void keep_sentences() {
    for (uint32_t sentence = 0; sentence < text_.size(); ++sentence) {
      SeedSentence& kept =
          model_.sentences.emplace_back(SeedSentence{.translation = translations_[sentence].keys});
      for (uint32_t token = text_.start(sentence); token < text_.start(sentence + 1); ++token) {
        if (examples_[token] != none && !types_[token]->is_mark) kept.examples.push_back(examples_[token]);
      }
    }
    model_.precedents = Precedents(model_.inventory, model_.sentences);
  }

  void count_marks() {
    int64_t lead = 0;
    for (uint32_t sentence = 0; sentence < text_.size(); ++sentence) {
      const auto examples = text_.part(examples_.data(), sentence);
      if (std::count(examples.begin(), examples.end(), none) == std::ssize(examples)) continue;
      for (size_t at = 0; at < examples.size(); ++at)
        lead += !types_[text_.start(sentence) + at]->is_mark ? 0 : examples[at] != none ? 1 : -1;
    }
    model_.glosses_marks = lead > 0;
  }

  void analyse_fold(uint32_t number) {
    Fold& fold = folds_[number];
    fold.grammar = Grammar(model_.inventory, usage_without(number));
    KeyIndex ids;
    for (size_t sentence = 0; sentence < text_.size(); ++sentence) {
      if (fold_of(sentence) != number) continue;
      host_.stop_if_cancelled();
      for (uint32_t token = text_.start(static_cast<uint32_t>(sentence));
           token < text_.start(static_cast<uint32_t>(sentence) + 1); ++token) {
        const uint32_t id = ids.intern(mix(text_.words()[token] + 1));
        if (id == fold.types.size()) {
          WordType& type = fold.types.emplace_back(unicode_, text_.spelling(text_.words()[token]), "");
          if (!type.is_mark)
            type.options = options_of(knowledge_of(number), type.subject,
                                      candidates_of(model_.inventory, fold.grammar, type.subject));
        }
        types_[token] = &fold.types[id];
      }
    }
  }

  // Those with the right lines, or else those that cut off an unknown stem rightly.
  std::vector<bool> right_options(uint32_t token) const {
    const std::vector<Option>& options = types_[token]->options;
    std::vector<bool> right(options.size());
    if (examples_[token] == none) return right;
    const Analysis& analysis = model_.inventory.examples[examples_[token]].analysis;
    const Keys keys = keys_of(model_.inventory, analysis);
    const Morph& core = analysis.morphs[analysis.stem];
    std::vector<int> grades;
    for (const Option& option : options) {
      const Candidate& each = option.candidate;
      const bool same_cuts = each.stem().begin == core.begin && each.stem().end == core.end;
      grades.push_back(each.keys.gloss == keys.gloss ? (each.keys.forms == keys.forms ? 4 : 3)
                       : each.source == Source::unknown && each.keys.pattern == keys.pattern
                           ? (same_cuts ? 2 : 1)
                           : 0);
    }
    for (size_t index = 0; index < grades.size(); ++index)
      right[index] = grades[index] > 0 && grades[index] == *std::max_element(grades.begin(), grades.end());
    return right;
  }

  // visit(sentence) for each, pass after pass. A small seed takes more passes to move the weights as far.
  template <class Visit>
  void pass_over(uint32_t passes, const Visit& visit) {
    constexpr double enough_words = 10'000;
    const double more = std::clamp(std::sqrt(enough_words / text_.token_count()), 1.0, 2.0);
    for (auto left = static_cast<uint32_t>(passes * more); left > 0; --left) {
      for (const uint32_t sentence : random_.permutation(text_.size())) {
        host_.stop_if_cancelled();
        visit(sentence);
      }
    }
  }

  float weight_of(uint32_t sentence) const { return std::min(text_.weight(sentence), 4.0F); }

  Learning learn_screen() {
    // Its few weights settle in one pass. Tuned on dev.
    constexpr float rate = 0.2F;

    Learning screen(rate);
    for (const auto& [key, weight] : general_weights()) screen.set(key, weight);
    std::vector<Features> options;
    pass_over(1, [&](uint32_t sentence) {
      for (uint32_t token = text_.start(sentence); token < text_.start(sentence + 1); ++token) {
        const std::vector<Option>& own = types_[token]->options;
        if (own.size() < 2) continue;
        options.resize(std::max(options.size(), own.size()));
        for (size_t index = 0; index < own.size(); ++index) options[index] = own[index].features;
        screen.step(std::span(options).first(own.size()), right_options(token), weight_of(sentence));
      }
    });
    return screen;
  }

  Learning learn_weights(const Learning& screen) {
    Learning weights(static_cast<float>(setup_.number("rate")));
    screen.each([&](uint64_t key, float weight) { weights.set(key, weight); });
    for (const auto& [key, weight] : context_weights()) weights.set(key, weight);
    Context context;
    std::vector<Features> options;
    std::vector<uint32_t> chosen;
    pass_over(setup_.integer("passes"), [&](uint32_t sentence) {
      const std::span<const WordType* const> words = text_.part(types_.data(), sentence);
      chosen.assign(words.size(), 0);
      context.begin(words, translations_[sentence], model_.precedents, sentence);
      for (uint32_t at = 0; at < words.size(); ++at) {
        const std::vector<Option>& own = words[at]->options;
        if (own.size() < 2) continue;
        context.move_to(at, chosen);
        options.resize(std::max(options.size(), own.size()));
        for (size_t index = 0; index < own.size(); ++index)
          context.add_features(knowledge_of(fold_of(sentence)), own[index],
                               options[index] = own[index].features);
        chosen[at] = weights.step(std::span(options).first(own.size()),
                                  right_options(text_.start(sentence) + at), weight_of(sentence));
      }
    });
    return weights;
  }

  Host host_;
  Setup setup_;
  Unicode unicode_;
  Sentences text_;
  Random random_;
  Model& model_;
  std::vector<Fold> folds_;
  std::vector<uint32_t> examples_;      // of each token
  std::vector<const WordType*> types_;  // the same, by the grammar that lacks its sentence
  std::vector<Translation> translations_;
};

// The commonest, in lower case.
std::vector<Letters> words_of(Unicode unicode, const Sentences& pool) {
  constexpr size_t most = 100'000;
  std::vector<uint32_t> counts(pool.type_count());
  std::vector<WordId> types;
  for (const WordId word : pool.words()) {
    if (counts[word]++ == 0) types.push_back(word);
  }
  std::stable_sort(types.begin(), types.end(),
                   [&](WordId one, WordId other) { return counts[one] > counts[other]; });
  std::vector<Letters> words;
  for (const WordId word : std::span(types).first(std::min(most, types.size()))) {
    Letters letters = in_lower_case(unicode, letters_of(pool.spelling(word)));
    if (letters.size() <= longest_word) words.push_back(std::move(letters));
  }
  return words;
}

}  // namespace

Model learn(Host host, Setup setup, const Training& training, const cotag_interlinear& lines,
            const cotag_interlinear* entries) {
  const Unicode unicode(host.raw());
  Model model;
  Learner learner(host, setup, training, lines, model);
  if (const auto lexicon = training.lexicon(); lexicon && entries != nullptr) {
    for (uint32_t token = 0; token < lexicon->token_count(); ++token)
      model.inventory.add_entry(unicode,
                                {lexicon->spelling(lexicon->words()[token]), entries->analyses[token]});
  }
  if (const auto pool = training.pool()) model.pool_words = words_of(unicode, *pool);
  model.paradigms = Paradigms(model.inventory, model.pool_words);
  learner.learn();
  return model;
}

}  // namespace cotag::glosser

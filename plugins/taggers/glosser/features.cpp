#include "plugins/taggers/glosser/features.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cotag::glosser {
namespace {

// Stored weights are known by these numbers.
enum Family : uint8_t {
  by_source = 1,
  by_score,
  by_no_score,
  by_share,
  by_uses,
  by_near_uses,
  by_count,
  by_no_count,
  by_edit,
  by_length,
  by_stem_length,
  by_stem_words,
  by_empty_affix,
  by_changed,
  by_capitals,
  by_siblings,
  by_free_stem,
  by_pattern,
  by_affix,
  by_affix_pair,
  by_edge,
  by_stem,
  by_word,
  by_translation,
  by_agreement,
  by_habit,
  by_nearest,
  by_lift,
  by_tie,
  by_digits
};

template <class... Parts>
uint64_t key_for(Family family, Parts... parts) {
  uint64_t key = mix(family);
  ((key = combine(key, static_cast<uint64_t>(parts))), ...);
  return key;
}

uint64_t bucket(float count) { return static_cast<uint64_t>(std::min(6.0F, std::log2(1 + count))); }

template <class Items>
bool has_item(const Items& items, uint64_t item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

// Weights are of one scale when their values are.
constexpr float score_scale = 0.25F;
constexpr float count_scale = 0.5F;
// Of the many cues in a sentence, against what the word itself shows. Tuned on dev.
constexpr float cue_scale = 0.5F;
// A larger value is learned faster, so a small seed leans on it more. Tuned on dev.
constexpr float tie_scale = 2;
constexpr float lift_scale = 0.7F;
constexpr float nearest_scale = 4;
constexpr float rarity_scale = 4;
// A word of the translation with a weaker tie to a stem says nothing of its affixes. Tuned on dev.
constexpr float weakest_tie = 0.2F;

void add_counts(const Knowledge& knowledge, const Candidate& each, bool is_seen, Features& features) {
  const Grammar& grammar = knowledge.grammar;
  for (const auto& [what, key] : {std::pair(Grammar::of_gloss, each.keys.gloss),
                                  {Grammar::of_forms, each.keys.forms},
                                  {Grammar::of_pattern, each.keys.pattern},
                                  {Grammar::of_stem, each.keys.stem}}) {
    if (what == Grammar::of_stem && each.has_new_stem()) continue;
    const float count = grammar.count(what, key);
    features.push_back(count > 0 ? Feature{key_for(by_count, what, is_seen), count_scale * std::log(count)}
                                 : Feature{key_for(by_no_count, what, is_seen)});
  }
  if (each.edit != 0)
    features.push_back({key_for(by_edit, each.source, bucket(grammar.count(Grammar::of_edit, each.edit)))});
  if (each.has_new_stem()) return;
  const float words = grammar.known[each.stem().morpheme].words;
  features.push_back({key_for(by_stem_words, is_seen, bucket(words))});
}

void add_shape(const Knowledge& knowledge, const Subject& subject, const Candidate& each, Features& features) {
  const Morph& core = each.stem();
  const bool is_new = each.has_new_stem();
  const Source sort = is_new ? Source::unknown : each.source;
  features.push_back({key_for(by_length, is_new, std::min<size_t>(each.analysis.morphs.size(), 5))});
  features.push_back({key_for(by_stem_length, sort, std::min(core.end - core.begin, 7))});
  features.push_back({key_for(by_capitals, each.source, subject.written != subject.letters)});
  if (subject.is_number) features.push_back({key_for(by_digits, each.source)});
  if (each.source == Source::seen || each.source == Source::near_word || !subject.given.empty()) return;
  for (const Morph& morph : each.analysis.morphs) {
    if (morph.begin == morph.end) features.push_back({key_for(by_empty_affix)});
    if (morph.morpheme == none || morph.end > subject.letters.size()) continue;
    const Morpheme& morpheme = knowledge.inventory.morphemes[morph.morpheme];
    if (morpheme.letters != LettersView(subject.letters).substr(morph.begin, morph.end - morph.begin))
      features.push_back({key_for(by_changed, morpheme.role)});
  }
  if (!is_new) return;
  for (const Role side : {prefix, suffix}) {
    const size_t at = side == prefix ? core.begin : core.end;
    const bool is_bare = at == (side == prefix ? 0 : subject.letters.size());
    features.push_back({key_for(by_siblings, side, is_bare),
                        count_scale * std::log1p(knowledge.paradigms.siblings(side, subject.letters, at))});
  }
  if (each.analysis.morphs.size() > 1 && core.end <= subject.letters.size() &&
      knowledge.paradigms.has(LettersView(subject.letters).substr(core.begin, core.end - core.begin)))
    features.push_back({key_for(by_free_stem)});
}

}  // namespace

[[gnu::flatten]] std::vector<Option> options_of(const Knowledge& knowledge, const Subject& subject,
                                                std::vector<Candidate> candidates) {
  const float word_uses = knowledge.grammar.count(Grammar::of_word, key_of(subject.letters));
  const bool is_seen = word_uses > 0;
  float best = no_score;
  for (const Candidate& each : candidates) best = std::max(best, each.score);
  std::vector<Option> options;
  options.reserve(candidates.size());
  for (Candidate& each : candidates) {
    Features features;
    features.reserve(20);
    features.push_back({key_for(by_source, each.source, is_seen)});
    features.push_back(each.score == no_score
                           ? Feature{key_for(by_no_score, each.source)}
                           : Feature{key_for(by_score, is_seen), score_scale * (each.score - best)});
    if (each.source == Source::seen) {
      features.push_back({key_for(by_share), std::log(each.uses / std::max(word_uses, each.uses))});
      features.push_back({key_for(by_uses), count_scale * std::log1p(each.uses)});
    } else if (each.uses > 0) {
      features.push_back(
          {key_for(by_near_uses, each.source, is_seen), count_scale * (1 + std::log1p(each.uses))});
    }
    add_counts(knowledge, each, is_seen, features);
    add_shape(knowledge, subject, each, features);
    options.push_back({std::move(each), std::move(features)});
  }
  return options;
}

Features general_weights() {
  return {{key_for(by_source, Source::seen, true), 3},
          {key_for(by_source, Source::known, false), 0.5F},
          {key_for(by_source, Source::copy, false), -2},
          {key_for(by_source, Source::name, false), -2},
          {key_for(by_source, Source::copy, true), -2},
          {key_for(by_source, Source::name, true), -2},
          {key_for(by_no_score, Source::near_word), -3},
          {key_for(by_score, false), 2},
          {key_for(by_score, true), 1},
          {key_for(by_share), 0.7F},
          {key_for(by_uses), 1},
          {key_for(by_siblings, suffix, false), 0.5F},
          {key_for(by_siblings, prefix, false), 0.5F},
          {key_for(by_translation, 0, true), 2},
          {key_for(by_translation, 5), 0.5F},
          {key_for(by_translation, 6), 0.5F},
          {key_for(by_digits, Source::copy), 5},
          {key_for(by_translation, 1, Source::copy, true, false), 3},
          {key_for(by_translation, 1, Source::name, true, true), 3}};
}

Features context_weights() {
  Features all{{key_for(by_tie, false), 0.5F}, {key_for(by_tie, true), 0.5F}};
  for (const auto sort : {Precedents::gloss, Precedents::stem_gloss, Precedents::pattern, Precedents::affix}) {
    all.push_back({key_for(by_lift, sort), 0.3F});
    all.push_back({key_for(by_nearest, sort), 0.3F});
  }
  return all;
}

[[gnu::flatten]] void add_particulars(const Knowledge& knowledge, const WordType& type, Option& option) {
  const Candidate& each = option.candidate;
  const std::vector<Morph>& morphs = each.analysis.morphs;
  const LettersView word = type.subject.letters;
  const bool is_new = each.has_new_stem();
  const auto label_at = [&](size_t index) {
    if (index >= morphs.size()) return word_edge;
    if (index == each.analysis.stem) return any_stem;
    return morphs[index].morpheme == none ? new_affix
                                          : knowledge.inventory.morphemes[morphs[index].morpheme].label;
  };
  Features& features = option.features;
  features.reserve(features.size() + 20 + 4 * morphs.size());
  option.category = is_new ? any_stem : knowledge.inventory.morphemes[each.stem().morpheme].label;
  features.push_back({key_for(by_pattern, each.keys.pattern)});
  features.push_back({key_for(by_pattern, each.keys.pattern, option.category)});
  features.push_back({key_for(by_word, type.key, each.keys.gloss)});
  if (each.edit != 0) features.push_back({key_for(by_edit, each.edit)});
  if (!is_new) {
    const auto& habits = knowledge.grammar.known[each.stem().morpheme].habits;
    option.habits = combine(habits[prefix], habits[suffix]);
    for (const Role side : {prefix, suffix}) {
      features.push_back({key_for(by_habit, side, habits.at(side), label_at(each.analysis.stem + 1U))});
      features.push_back(
          {key_for(by_habit, side + 2, habits.at(side), label_at(size_t{each.analysis.stem} - 1))});
    }
    features.push_back({key_for(by_stem, each.keys.stem)});
    features.push_back({key_for(by_stem, each.keys.stem, label_at(each.analysis.stem + 1U))});
    features.push_back({key_for(by_stem, each.keys.stem, prefix, label_at(size_t{each.analysis.stem} - 1))});
  }
  for (size_t index = 0; index < morphs.size(); ++index) {
    const Morph& morph = morphs[index];
    features.push_back({key_for(by_affix_pair, label_at(index), label_at(index + 1))});
    if (index == each.analysis.stem) continue;
    option.labels.push_back(label_at(index));
    features.push_back({key_for(by_affix, label_at(index))});
    if (each.source == Source::near_word || morph.end > word.size()) continue;
    const uint64_t spelling =
        combine(morph.morpheme, key_of(word.substr(morph.begin, morph.end - morph.begin)));
    const size_t inner = index < each.analysis.stem ? morph.end : size_t{morph.begin} - 1;
    features.push_back({key_for(by_affix, spelling, is_new)});
    features.push_back({key_for(by_affix, spelling, inner < word.size() ? word[inner] + 2 : 2)});
  }
  for (size_t length = 1; length <= std::min<size_t>(4, word.size()); ++length) {
    const uint64_t ending = key_of(word.substr(word.size() - length));
    features.push_back({key_for(by_edge, suffix, ending, label_at(morphs.size() - 1))});
    if (length > 1) features.push_back({key_for(by_edge, stem, ending, each.keys.pattern)});
    if (length < 4) features.push_back({key_for(by_edge, prefix, key_of(word.substr(0, length)), label_at(0))});
  }
}

void Context::begin(std::span<const WordType* const> words, const Translation& translation,
                    const Precedents& precedents, uint32_t own) {
  words_ = words;
  translation_ = &translation;
  std::vector<uint64_t> keys;
  for (const WordType* word : words) {
    if (!word->is_mark) keys.push_back(word->key);
  }
  likeness_.assign(precedents, keys, translation, own);
}

[[gnu::flatten]] void Context::move_to(size_t at, std::span<const uint32_t> chosen) {
  const std::span<const WordType* const> words = words_;
  at_ = at;
  // In words. The work must not grow with the square of a sentence.
  constexpr size_t farthest = 6;
  word_ = words[at];
  is_first_ = at == 0 || words[at - 1]->is_mark;
  const auto option_at = [&](size_t place) {
    return place >= words.size() || words[place]->is_mark ? nullptr : &words[place]->options[chosen[place]];
  };
  cues_.clear();
  near_labels_.clear();
  scored_parts_.clear();
  for (const size_t side : {0, 1}) {
    const size_t next = side == 0 ? at - 1 : at + 1;
    const size_t second = side == 0 ? at - 2 : at + 2;
    cues_.push_back(combine(side, next < words.size() ? words[next]->key : 0));
    const Option* option = option_at(next);
    cues_.push_back(combine(2 + side, option != nullptr
                                          ? combine(option->candidate.keys.pattern, option->category)
                                      : next < words.size() ? 1
                                                            : 0));
    if (const Option* further = option_at(second))
      cues_.push_back(combine(4 + side, further->candidate.keys.gloss));
    if (option == nullptr) continue;
    cues_.push_back(combine(6 + side, option->candidate.keys.stem));
    cues_.push_back(combine(8 + side, option->category));
    cues_.push_back(combine(16 + side, option->habits));
    for (const uint64_t label : option->labels) cues_.push_back(combine(10 + side, label));
    near_labels_.insert(near_labels_.end(), option->labels.begin(), option->labels.end());
  }
  size_t end = at + 1;
  while (end < words.size() && end <= at + farthest && !words[end]->is_mark) ++end;
  cues_.push_back(key_for(by_edge, std::min<size_t>(end - at, 3),
                          end == words.size()   ? 0
                          : words[end]->is_mark ? words[end]->key
                                                : 1));
  far_cues_ = translation_->keys;
  for (size_t place = at - std::min(at, farthest); place < std::min(words.size(), at + farthest + 1); ++place) {
    const Option* option = place == at ? nullptr : option_at(place);
    if (option == nullptr) continue;
    far_cues_.push_back(combine(12, option->candidate.keys.stem));
    for (const uint64_t label : option->labels) far_cues_.push_back(combine(place < at ? 13 : 14, label));
  }
  std::sort(far_cues_.begin(), far_cues_.end());
  far_cues_.erase(std::unique(far_cues_.begin(), far_cues_.end()), far_cues_.end());

  const Option& first = word_->options[0];
  shared_labels_ = first.labels;
  stems_differ_ = patterns_differ_ = false;
  for (const Option& option : word_->options) {
    std::erase_if(shared_labels_, [&](uint64_t label) { return !has_item(option.labels, label); });
    stems_differ_ = stems_differ_ || option.candidate.keys.stem != first.candidate.keys.stem;
    patterns_differ_ = patterns_differ_ || option.candidate.keys.pattern != first.candidate.keys.pattern;
  }
}

void Context::add_translation(const Knowledge& knowledge, const Option& option, Features& features) {
  const Candidate& each = option.candidate;
  aligned_cues_.clear();
  if (translation_->words.empty() || each.source == Source::unknown) return;
  if (each.has_new_stem()) {
    const Letters text = word_->subject.text_of(each.analysis, false)
                             .substr(each.stem().begin, each.stem().end - each.stem().begin);
    const auto found = std::find_if(translation_->words.begin(), translation_->words.end(),
                                    [&](const Translation::Word& word) { return word.letters == text; });
    const bool is_there = found != translation_->words.end();
    return features.push_back(
        {key_for(by_translation, 1, each.source, is_there, is_there && found->written != found->letters)});
  }
  const uint32_t id = each.stem().morpheme;
  const std::vector<uint64_t>& senses = knowledge.inventory.morphemes[id].senses;
  const size_t count = translation_->count(senses);
  const Usage& usage = knowledge.grammar.usage;
  // A gloss that translations mostly have is missed when this one lacks it.
  const float usual = (usage.matched[id] + 0.5F) / (usage.translated[id] + 1);
  features.push_back({key_for(by_translation, 0, count > 0)});
  features.push_back({key_for(by_translation, 2, count > 0, each.source)});
  features.push_back({key_for(by_translation, 3, count > 0), std::log(count > 0 ? usual : 1 - usual)});
  if (count > 0 && count < senses.size()) features.push_back({key_for(by_translation, 4)});
  if (count > 0) {
    float rarest = 0;
    bool is_exact = false;
    for (size_t place = 0; place < translation_->words.size(); ++place) {
      const Translation::Word& word = translation_->words[place];
      if (std::ranges::none_of(senses, [&](uint64_t sense) { return Translation::matches(word, sense); }))
        continue;
      rarest = std::max(rarest, likeness_.rarity_at(place));
      is_exact = is_exact || has_item(knowledge.inventory.morphemes[id].words, word.key);
    }
    if (is_exact) features.push_back({key_for(by_translation, 5), 0.5F});
    features.push_back({key_for(by_translation, 6), rarity_scale * (rarest - 0.5F)});
  }

  const std::vector<Translation::Word>& words = translation_->words;
  likeness_.ties(each.keys.stem, ties_);
  features.push_back(
      {key_for(by_tie, count > 0), tie_scale * std::sqrt(*std::max_element(ties_.begin(), ties_.end()))});
  const auto distance = [&](size_t place) {
    return std::abs((static_cast<float>(place) + 0.5F) / static_cast<float>(words.size()) -
                    (static_cast<float>(at_) + 0.5F) / static_cast<float>(words_.size()));
  };
  for (size_t place = 0; place < words.size(); ++place) {
    const bool matches =
        std::ranges::any_of(senses, [&](uint64_t sense) { return Translation::matches(words[place], sense); });
    ties_[place] = (ties_[place] + (matches ? 0.5F : 0)) * (1 - distance(place) / 2);
  }
  const auto place = static_cast<size_t>(std::max_element(ties_.begin(), ties_.end()) - ties_.begin());
  if (ties_[place] < weakest_tie) return;
  features.push_back({key_for(by_tie, 2), tie_scale * (0.3F - distance(place))});
  for (const size_t other : {place - 2, place - 1, place + 1})
    aligned_cues_.push_back(combine(20 + other - place, other < words.size() ? words[other].key : 0));
  const LettersView letters = words[place].letters;
  for (const size_t length : {1, 2})
    aligned_cues_.push_back(
        combine(22, key_of(letters.substr(letters.size() - std::min(length, letters.size())))));
  aligned_cues_.push_back(combine(23, words[place].key));
}

void Context::add_precedents(const Option& option, Features& features) {
  const Keys& keys = option.candidate.keys;
  const auto add_lift = [&](Precedents::Sort sort, uint64_t key) {
    features.push_back({key_for(by_lift, sort), lift_scale * likeness_.lift(sort, key)});
  };
  const auto add_nearest = [&](Precedents::Sort sort, uint64_t key) {
    features.push_back({key_for(by_nearest, sort), nearest_scale * likeness_.nearest(sort, key)});
  };
  if (!option.candidate.has_new_stem()) {
    add_lift(Precedents::gloss, keys.gloss);
    add_nearest(Precedents::gloss, keys.gloss);
    add_lift(Precedents::stem_gloss, keys.stem);
    add_nearest(Precedents::stem_gloss, keys.stem);
  }
  add_lift(Precedents::pattern, keys.pattern);
  for (const uint64_t label : option.labels) {
    if (!has_item(shared_labels_, label)) add_lift(Precedents::affix, label);
  }
}

void Context::add_unpaired(const Knowledge& knowledge, const Option& option, Features& features) {
  add_precedents(option, features);
  const Candidate& each = option.candidate;
  add_translation(knowledge, option, features);
  if (word_->subject.written != word_->subject.letters)
    features.push_back({key_for(by_capitals, each.source, 2, is_first_)});
  parts_.clear();
  if (stems_differ_) parts_ = {{each.keys.stem, !each.has_new_stem()}, {option.category}, {option.habits}};
  if (patterns_differ_) parts_.push_back({each.keys.pattern});
  for (const uint64_t label : option.labels) {
    if (has_item(shared_labels_, label)) continue;
    parts_.push_back({label, true});
    for (const uint64_t cue : aligned_cues_) features.push_back({combine(label, cue)});
    if (has_item(near_labels_, label)) features.push_back({key_for(by_agreement)});
  }
}

void Context::add_pairs(Part part, Features& features) const {
  const size_t far = part.meets_far_cues ? far_cues_.size() : 0;
  features.resize(features.size() + cues_.size() + far);
  auto next = features.end() - static_cast<ptrdiff_t>(cues_.size() + far);
  for (const uint64_t cue : cues_) *next++ = {combine(part.key, cue), cue_scale};
  for (const uint64_t cue : std::span(far_cues_).first(far)) *next++ = {combine(part.key, cue), cue_scale};
}

[[gnu::flatten]] void Context::add_features(const Knowledge& knowledge, const Option& option,
                                            Features& features) {
  add_unpaired(knowledge, option, features);
  for (const Part part : parts_) add_pairs(part, features);
}

[[gnu::flatten]] float Context::score(const Knowledge& knowledge, const Option& option,
                                      const FrozenTable<float>& weights) {
  scratch_.clear();
  add_unpaired(knowledge, option, scratch_);
  float sum = score_of(weights, scratch_);
  for (const Part part : parts_) {
    auto known = std::ranges::find(scored_parts_, part, &std::pair<Part, float>::first);
    if (known == scored_parts_.end()) {
      scratch_.clear();
      add_pairs(part, scratch_);
      known = scored_parts_.insert(known, {part, score_of(weights, scratch_)});
    }
    sum += known->second;
  }
  return sum;
}

}  // namespace cotag::glosser

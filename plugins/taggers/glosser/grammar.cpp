#include "plugins/taggers/glosser/grammar.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace cotag::glosser {
namespace {

constexpr size_t letter_table = 2;
// As a count of words, for a morpheme that is spelled as its form or as the dictionary has it.
constexpr float unseen_spelling = 0.3F;
// The same for a spelling that is only conjectured. Tuned on dev.
constexpr float conjectured_spelling = 0.15F;

uint64_t context_of_stem(uint32_t morpheme) { return mix(morpheme + 16); }
uint64_t context_of_habit(uint64_t label) { return combine(any_stem, label); }

uint64_t label_beside_stem(const Inventory& inventory, const Analysis& analysis, Role side) {
  const size_t index = side == prefix ? size_t{analysis.stem} - 1 : analysis.stem + 1U;
  return index < analysis.morphs.size() ? inventory.morphemes[analysis.morphs[index].morpheme].label
                                        : word_edge;
}

}  // namespace

Keys keys_of(const Inventory& inventory, const Analysis& analysis, uint64_t stem_gloss, uint64_t stem_form) {
  Keys keys{.stem = stem_gloss};
  for (size_t index = 0; index <= analysis.morphs.size(); ++index) {
    const uint32_t id = (index < analysis.morphs.size() ? analysis.morphs[index] : analysis.infix).morpheme;
    if (id == none && index == analysis.morphs.size()) break;
    const Morpheme* morpheme = id == none ? nullptr : &inventory.morphemes[id];
    const bool is_stem = index == analysis.stem;
    const uint64_t gloss = morpheme != nullptr ? morpheme->gloss_key : is_stem ? stem_gloss : new_affix;
    if (is_stem) keys.stem = gloss;
    keys.pattern = combine(keys.pattern, is_stem               ? any_stem
                                         : morpheme != nullptr ? morpheme->label
                                                               : new_affix);
    keys.gloss = combine(keys.gloss, gloss);
    keys.forms = combine(keys.forms, morpheme != nullptr ? morpheme->form_key : stem_form);
  }
  return keys;
}

uint64_t edit_between(LettersView from, LettersView to) {
  size_t before = 0;
  size_t after = 0;
  const size_t shorter = std::min(from.size(), to.size());
  while (before < shorter && from[before] == to[before]) ++before;
  while (before + after < shorter && from[from.size() - 1 - after] == to[to.size() - 1 - after]) ++after;
  const LettersView old_part = from.substr(before, from.size() - before - after);
  const LettersView new_part = to.substr(before, to.size() - before - after);
  // Length is the same change in any letter.
  const LettersView longer = from.size() > to.size() ? from : to;
  if (old_part.size() + new_part.size() == 1 && before > 0 && longer[before - 1] == longer[before])
    return 1 + old_part.size();
  return combine(combine(key_of(old_part), key_of(new_part)), after == 0 ? 0 : before == 0 ? 1 : 2);
}

Grammar::Grammar(const Inventory& inventory, Usage counted)
    : usage(std::move(counted)), known(inventory.morphemes.size()) {
  for (uint32_t id = 0; id < inventory.examples.size(); ++id) {
    if (usage.uses[id] > 0) count_example(inventory, id);
  }
  for (const Entry& entry : inventory.entries) add_allomorph(entry.morpheme, entry.spelling, 0);
  for (size_t id = 0, spellings = allomorphs.size(); id < spellings; ++id) {
    const Morpheme& morpheme = inventory.morphemes[allomorphs[id].morpheme];
    if (!morpheme.copies()) add_allomorph(allomorphs[id].morpheme, morpheme.letters, 0);
  }
  add_unmarked_allomorphs(inventory);
  add_likely_allomorphs(inventory);
  index_allomorphs(inventory);
  count_likenesses(inventory);
  for (const Morpheme& each : inventory.morphemes)
    labels_.push_back(each.role < stem ? label_for(each.role, each.label) : Label());
  for (const Role side : {prefix, suffix}) {
    edges_.at(side) = label_for(side, word_edge);
    new_labels_.at(side) = label_for(side, new_affix);
  }
}

void Grammar::count_example(const Inventory& inventory, uint32_t id) {
  const auto& [written, analysis] = inventory.examples[id];
  const float uses = usage.uses[id];
  const Keys keys = keys_of(inventory, analysis);
  for (const auto& [what, key] : {std::pair(of_word, key_of(written)),
                                  {of_gloss, keys.gloss},
                                  {of_forms, keys.forms},
                                  {of_stem, keys.stem}})
    counts_.change(combine(what, key)) += uses;
  ++counts_.change(combine(of_pattern, keys.pattern));
  by_word.add(key_of(written), id);
  if (written.size() > longest_word) return;
  // That nobody knew a word says nothing of those that look like it.
  if (inventory.morphemes[analysis.morphs[analysis.stem].morpheme].gloss != inventory.unknown_gloss)
    Stretches(written).each_near(0, written.size(), [&](uint64_t key) { near_words.add(key, id); });
  const Letters word = without_infix(written, analysis);
  const auto learn = [&](const Morph& morph, LettersView text) {
    known[morph.morpheme].words += 1;
    known[morph.morpheme].uses += uses;
    add_allomorph(morph.morpheme, text.substr(morph.begin, morph.end - morph.begin), 1);
  };
  for (const Morph& morph : analysis.morphs) learn(morph, word);
  if (analysis.infix.morpheme != none) learn(analysis.infix, written);
  ++stem_words;
  const uint32_t stem_id = analysis.morphs[analysis.stem].morpheme;
  for (const Role side : {prefix, suffix}) {
    uint64_t inner = any_stem;
    for (size_t index = analysis.stem; inner != word_edge;) {
      index = side == prefix ? index - 1 : index + 1;
      const uint64_t outer = index < analysis.morphs.size()
                                 ? inventory.morphemes[analysis.morphs[index].morpheme].label
                                 : word_edge;
      count_step(side, 0, outer);
      count_step(side, inner, outer);
      if (std::exchange(inner, outer) != any_stem) continue;
      count_step(side, inventory.morphemes[stem_id].label, outer);
      const uint64_t context = context_of_stem(stem_id);
      count_step(side, context, outer);
      uint64_t& habit = known[stem_id].habits.at(side);
      if (habit <= word_edge || (outer != word_edge && steps_.at(side)[combine(context, outer)] >
                                                           steps_.at(side)[combine(context, habit)]))
        habit = outer;
    }
  }
}

// Where the seed gives no categories, a stem is like those that have had its usual affix. Each word is counted
// by the other words of its stem, or it would only predict itself.
void Grammar::count_likenesses(const Inventory& inventory) {
  // Against the backoff to any stem. Tuned on dev.
  constexpr float habit_weight = 3;
  stem_steps_.resize(known.size());
  for (const Role side : {prefix, suffix}) {
    std::vector<std::map<uint64_t, float>> labels(known.size());
    for (uint32_t id = 0; id < inventory.examples.size(); ++id) {
      const auto& [word, analysis] = inventory.examples[id];
      if (usage.uses[id] > 0 && word.size() <= longest_word)
        ++labels[analysis.morphs[analysis.stem].morpheme][label_beside_stem(inventory, analysis, side)];
    }
    for (uint32_t id = 0; id < known.size(); ++id) {
      for (const auto& [habit, having] : labels[id]) {
        for (const auto& [outer, count] : labels[id]) {
          const float others = count - (habit == outer ? 1.0F : 0);
          if (others > 0)
            count_step(side, context_of_habit(habit), outer,
                       habit_weight * having * others / (known[id].words - 1));
        }
      }
    }
    for (uint32_t id = 0; id < known.size(); ++id) {
      const Morpheme& morpheme = inventory.morphemes[id];
      if (morpheme.role != stem) continue;
      stem_steps_[id].at(side) = {
          steps_from(side, context_of_stem(id)),
          steps_from(side,
                     morpheme.category.empty() ? context_of_habit(known[id].habits.at(side)) : morpheme.label)};
    }
  }
}

void Grammar::count_step(size_t table, uint64_t inner, uint64_t outer, float weight) {
  float& count = steps_.at(table).change(combine(inner, outer));
  Context& context = contexts_.at(table).change(inner);
  context.kinds += count == 0 ? 1 : 0;
  context.total += weight;
  count += weight;
}

void Grammar::add_allomorph(uint32_t morpheme, LettersView spelling, float count) {
  if (spelling.size() > longest_word) return;
  const uint32_t id = allomorph_ids_.intern(combine(morpheme, key_of(spelling)));
  if (id == allomorphs.size()) allomorphs.push_back({Letters(spelling), morpheme});
  allomorphs[id].count += count;
}

void Grammar::conjecture(uint32_t morpheme, LettersView spelling) {
  const size_t before = allomorphs.size();
  add_allomorph(morpheme, spelling, 0);
  if (allomorphs.size() > before) allomorphs.back().is_conjectured = true;
}

// Writers often leave out combining diacritics, such as those of tone.
void Grammar::add_unmarked_allomorphs(const Inventory& inventory) {
  for (uint32_t id = 0; id < known.size(); ++id) {
    Letters letters = inventory.morphemes[id].letters;
    const size_t marks =
        std::erase_if(letters, [](char32_t letter) { return letter >= 0x300 && letter < 0x370; });
    if (known[id].words > 0 && marks > 0 && !letters.empty()) conjecture(id, letters);
  }
}

// A letter that changes in several morphemes, as by tone or harmony, may change in any affix.
void Grammar::add_likely_allomorphs(const Inventory& inventory) {
  // These trade time and false cuts against unseen spellings. Tuned on dev.
  constexpr size_t most_changes = 20;
  constexpr float fewest = 2;
  std::map<std::pair<Letters, Letters>, float> counts;
  for (const Allomorph& each : allomorphs) {
    const Letters& form = inventory.morphemes[each.morpheme].letters;
    if (each.count == 0 || form.empty() || each.spelling.size() < form.size() ||
        each.spelling.size() > form.size() + 1)
      continue;
    const auto at = static_cast<size_t>(std::mismatch(form.begin(), form.end(), each.spelling.begin()).first -
                                        form.begin());
    // A letter that is added goes with the one before it.
    const size_t added = each.spelling.size() - form.size();
    if (at < added || at - added == form.size() || form.substr(at - added + 1) != each.spelling.substr(at + 1))
      continue;
    ++counts[{form.substr(at - added, 1), each.spelling.substr(at - added, 1 + added)}];
  }
  std::vector<std::pair<std::pair<Letters, Letters>, float>> changes(counts.begin(), counts.end());
  std::stable_sort(changes.begin(), changes.end(),
                   [](const auto& one, const auto& other) { return one.second > other.second; });
  while (!changes.empty() && (changes.size() > most_changes || changes.back().second < fewest))
    changes.pop_back();
  for (uint32_t id = 0; id < known.size(); ++id) {
    const Morpheme& morpheme = inventory.morphemes[id];
    if (morpheme.role >= stem || known[id].words == 0) continue;
    for (const auto& [change, count] : changes) {
      const size_t at = morpheme.letters.rfind(change.first);
      if (at != Letters::npos) conjecture(id, Letters(morpheme.letters).replace(at, 1, change.second));
    }
  }
}

void Grammar::index_allomorphs(const Inventory& inventory) {
  KeyTable<float> of_label;
  for (const Allomorph& each : allomorphs)
    of_label.change(inventory.morphemes[each.morpheme].label) += each.count;
  std::vector<bool> listed(known.size());
  float rare_stems = 0;
  float most_edits = 0;
  for (uint32_t id = 0; id < allomorphs.size(); ++id) {
    Allomorph& each = allomorphs[id];
    const Morpheme& morpheme = inventory.morphemes[each.morpheme];
    const bool is_first = !listed[each.morpheme];
    listed[each.morpheme] = true;
    const float words = known[each.morpheme].words;
    const float count = each.count > 0 ? each.count
                                       : (each.is_conjectured ? conjectured_spelling : unseen_spelling) *
                                             std::max(1.0F, std::sqrt(words));
    each.score =
        std::log(count / (1 + (morpheme.role == stem || morpheme.role == infix ? stem_words
                                                                               : of_label[morpheme.label])));
    if (morpheme.role == infix) {
      if (!each.spelling.empty()) infixes.push_back(id);
    } else if (morpheme.copies() && morpheme.role != stem) {
      if (is_first) reduplicants.at(morpheme.role).push_back(each.morpheme);
    } else {
      by_spelling.at(morpheme.role).add(key_of(each.spelling), id);
      if (is_first) by_form.at(morpheme.role).add(key_of(morpheme.letters), each.morpheme);
    }
    if (morpheme.role != stem) {
      longest_affix = std::max(longest_affix, each.spelling.size());
      continue;
    }
    if (morpheme.gloss != inventory.unknown_gloss)
      Stretches(each.spelling).each_near(0, each.spelling.size(), [&](uint64_t key) {
        near_stems.add(key, id);
      });
    if (each.count == 0) continue;
    rare_stems += words == 1 ? 1 : 0;
    if (each.spelling != morpheme.letters)
      most_edits = std::max(most_edits,
                            ++counts_.change(combine(of_edit, edit_between(morpheme.letters, each.spelling))));
    for (size_t index = 0; is_first && index < morpheme.senses.size(); ++index)
      ++counts_.change(combine(of_sense, morpheme.senses[index]));
    const Letters padded = Letters(2, 0) + each.spelling + U'\0';
    for (size_t at = 2; at < padded.size(); ++at) {
      for (const uint64_t context :
           {uint64_t{0}, mix(padded[at - 1] + 1), combine(padded[at - 2] + 1, padded[at - 1])})
        count_step(letter_table, context, padded[at]);
    }
  }
  new_stem = std::log((rare_stems + 1) / (stem_words + 2));
  likeliest_edit = edit_score(most_edits);
}

float Grammar::edit_score(float precedents) const {
  return std::log((precedents + 0.1F) / (30 + std::sqrt(stem_words) * 3 + precedents));
}

Grammar::Label Grammar::label_for(Role side, uint64_t key) const {
  const float share = step(side, steps_from(side, 0), key, 1e-3F);
  return {key, steps_from(side, key), share, std::log(share),
          step(side, steps_from(side, any_stem), key, share)};
}

float Grammar::letter_score(char32_t earlier, char32_t before, char32_t letter) const {
  const auto after = [&](uint64_t context, float backoff) {
    return step(letter_table, steps_from(letter_table, context), letter, backoff);
  };
  const float alone = after(0, 0.02F);
  const float second = after(mix(before + 1), alone);
  // Few stems make sharp counts.
  return std::log(0.5F * after(combine(earlier + 1, before), second) + 0.35F * second + 0.15F * alone);
}

}  // namespace cotag::glosser

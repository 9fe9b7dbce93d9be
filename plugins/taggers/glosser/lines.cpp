#include "plugins/taggers/glosser/lines.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace cotag::glosser {
namespace {

// Takes the given line's items, but for those that it leaves open.
std::string filled_in(std::string_view given, const std::string& line) {
  if (keeps_items(given, line)) return line;
  const std::vector<Item> theirs = items_of(given);
  const std::vector<Item> ours = items_of(line);
  if (theirs.size() != ours.size()) return std::string(given);
  std::string whole;
  for (size_t index = 0; index < theirs.size(); ++index) {
    if (index > 0) whole += theirs[index].joint;
    whole += (is_open_item(theirs[index].text) ? ours : theirs)[index].text;
  }
  return whole;
}

void add_infix(const Morpheme& infixed, size_t letters_before, Lines& host) {
  size_t at = 0;
  for (; letters_before > 0 && at < host.morphemes.size(); --letters_before) next_character(host.morphemes, at);
  host.morphemes.insert(at, '<' + infixed.form + '>');
  host.gloss.insert(infixed.joint == '<' ? 0 : host.gloss.size(), '<' + infixed.gloss + '>');
  if (!infixed.category.empty() && !host.categories.empty())
    host.categories.insert(infixed.joint == '<' ? 0 : host.categories.size(), '<' + infixed.category + '>');
}

}  // namespace

Lines lines_of(const Inventory& inventory, const Subject& subject, const Candidate& candidate,
               std::string_view guess) {
  const Analysis& analysis = candidate.analysis;
  const std::vector<Item> given = subject.given.empty() ? std::vector<Item>() : items_of(subject.given);
  const auto spelling_of = [&](const Morph& morph, bool as_written) {
    Letters text = subject.text_of(analysis, true);
    const Letters lower = subject.text_of(analysis, false);
    // A capital inside a word is a letter of its own in many orthographies, unless the word has no others.
    const bool is_shouted =
        text.size() > 1 && text[0] != lower[0] && text[1] != lower[1] && text.back() != lower.back();
    if (!as_written) text.replace(0, is_shouted ? text.size() : 1, lower, 0, is_shouted ? text.size() : 1);
    const size_t begin = std::min<size_t>(morph.begin, text.size());
    return spelled(analysis.morphs.size() == 1 ? text : text.substr(begin, morph.end - morph.begin));
  };
  Lines all;
  bool has_categories = false;
  bool lacks_infix = analysis.infix.morpheme != none;
  for (size_t index = 0; index < analysis.morphs.size(); ++index) {
    const Morph& morph = analysis.morphs[index];
    Lines own;
    if (morph.morpheme != none) {
      const Morpheme& morpheme = inventory.morphemes[morph.morpheme];
      own = {morpheme.copies() ? spelling_of(morph, false) : morpheme.form, morpheme.gloss, morpheme.category};
    } else {
      own.morphemes = spelling_of(morph, candidate.source == Source::name);
      const bool is_stem = index == analysis.stem;
      own.gloss = is_stem && candidate.source > Source::unknown ? own.morphemes
                  : !is_stem                                    ? unknown_item
                  : !guess.empty()                              ? guess
                                                                : inventory.unknown_gloss;
    }
    if (lacks_infix && (analysis.infix.begin < morph.end || index + 1 == analysis.morphs.size())) {
      add_infix(inventory.morphemes[analysis.infix.morpheme],
                analysis.infix.begin - std::min(analysis.infix.begin, morph.begin), own);
      lacks_infix = false;
    }
    if (index > 0) {
      const uint32_t affix = analysis.morphs[index > analysis.stem ? index : index - 1].morpheme;
      const char joint = index < given.size() ? given[index].joint
                         : affix != none      ? inventory.morphemes[affix].joint
                                              : '-';
      for (std::string* line : {&all.morphemes, &all.gloss, &all.categories}) *line += joint;
    }
    has_categories = has_categories || !own.categories.empty();
    all.morphemes += own.morphemes;
    all.gloss += own.gloss;
    all.categories += own.categories.empty() ? unknown_item : own.categories;
  }
  if (!has_categories) all.categories.clear();
  if (!subject.given.empty()) all.morphemes = subject.given;
  return all;
}

Lines with_given(Lines lines, const Subject& subject, const cotag_analysis& given) {
  if (*given.gloss == '\0' && *given.categories == '\0') return lines;
  const size_t count = items_of(lines.gloss).size();
  lines.gloss = filled_in(given.gloss, lines.gloss);
  // A gloss that fits no analysis is that of the whole word.
  if (subject.given.empty() && items_of(lines.gloss).size() != count)
    lines = {spelled(subject.letters), lines.gloss, ""};
  lines.categories = filled_in(given.categories, lines.categories);
  return lines;
}

std::vector<std::string> guess_stems(const Model& model, std::span<const WordType* const> words,
                                     std::span<const uint32_t> chosen, const Translation& translation) {
  std::vector<size_t> unknown;
  for (size_t at = 0; at < words.size(); ++at) {
    if (!words[at]->is_mark && words[at]->options[chosen[at]].candidate.source == Source::unknown)
      unknown.push_back(at);
  }
  if (unknown.empty()) return {};
  std::vector<const Translation::Word*> left;
  for (const Translation::Word& word : translation.words) {
    const bool is_common = std::binary_search(model.common_words.begin(), model.common_words.end(), word.key);
    if (!is_common && (word.letters.size() > 2 || word.letters[0] > 0x2E7F)) left.push_back(&word);
  }
  for (size_t at = 0; at < words.size(); ++at) {
    const uint32_t id = words[at]->is_mark ? none : words[at]->options[chosen[at]].candidate.stem().morpheme;
    for (size_t index = 0; id != none && index < model.inventory.morphemes[id].senses.size(); ++index)
      std::erase_if(left, [&](const Translation::Word* word) {
        return Translation::matches(*word, model.inventory.morphemes[id].senses[index]);
      });
  }
  std::vector<std::string> guesses(words.size());
  for (const size_t at : unknown) {
    const WordType& type = *words[at];
    const Candidate& candidate = type.options[chosen[at]].candidate;
    const Letters text = type.subject.text_of(candidate.analysis, false);
    // A loan or a name starts as its translation does.
    const uint64_t start =
        key_of(LettersView(text).substr(std::min<size_t>(candidate.stem().begin, text.size()), 3));
    auto found = std::find_if(left.begin(), left.end(),
                              [&](const Translation::Word* word) { return word->start == start; });
    if (unknown.size() == 1 && left.size() == 1) found = left.begin();
    if (found == left.end()) continue;
    guesses[at] =
        guess_mark + spelled(*found == translation.words.data() ? (*found)->letters : (*found)->written);
  }
  return guesses;
}

void list_morphemes(const Model& model, const cotag_analysis_sink& sink) {
  const std::vector<Morpheme>& morphemes = model.inventory.morphemes;
  const Grammar& grammar = model.grammar;
  std::vector<std::string> spellings(morphemes.size());
  for (const Grammar::Allomorph& each : grammar.allomorphs) {
    std::string& list = spellings[each.morpheme];
    if (!each.spelling.empty() && !each.is_conjectured)
      list += (list.empty() ? "" : " ") + spelled(each.spelling);
  }
  std::vector<uint32_t> order(morphemes.size());
  std::iota(order.begin(), order.end(), 0U);
  std::stable_sort(order.begin(), order.end(), [&](uint32_t one, uint32_t other) {
    return grammar.known[one].uses > grammar.known[other].uses;
  });
  for (const uint32_t id : order) {
    const Morpheme& morpheme = morphemes[id];
    const std::string form = morpheme.role == infix    ? '<' + morpheme.form + '>'
                             : morpheme.role == prefix ? morpheme.form + morpheme.joint
                             : morpheme.role == suffix ? morpheme.joint + morpheme.form
                                                       : morpheme.form;
    const cotag_analysis lines{form.c_str(), morpheme.gloss.c_str(), morpheme.category.c_str()};
    check(sink.morpheme(&sink, &lines, spellings[id].c_str(),
                        static_cast<uint32_t>(std::min(1e9F, std::round(grammar.known[id].uses)))));
  }
}

}  // namespace cotag::glosser

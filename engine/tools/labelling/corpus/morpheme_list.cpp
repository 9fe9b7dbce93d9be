#include "engine/tools/labelling/corpus/morpheme_list.hpp"

#include <algorithm>
#include <cotag/sdk/morphemes.hpp>
#include <map>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag::labelling {
namespace {

std::string line_name(MorphemeLine line) { return std::string(morpheme_layers.at(line)); }

std::string_view as_listed(std::string_view gloss) {
  return sdk::is_open_item(gloss) ? sdk::unknown_item : gloss;
}

// visit(form, gloss), with views into the lines. None where those do not line up.
template <class Visit>
void each_morpheme(std::string_view cut, std::string_view gloss, const Visit& visit) {
  const std::string_view joints = sdk::shared_joints(cut, gloss);
  if (cut.empty() || gloss.empty() || joints.empty()) return;
  const std::vector<sdk::Item> forms = sdk::items_of(cut, joints);
  const std::vector<sdk::Item> glosses = sdk::items_of(gloss, joints);
  for (size_t at = 0; at < forms.size(); ++at) {
    if (!forms[at].text.empty()) visit(forms[at].text, glosses[at].text);
  }
}

}  // namespace

std::vector<ListedMorpheme> morpheme_list(const TaggedPool& pool, const std::string& part) {
  const TaggedPool::Column& cuts = pool.columns[pool.column_of(line_name(morpheme_line))];
  const TaggedPool::Column& glosses = pool.columns[pool.column_of(line_name(gloss_line))];
  std::map<std::pair<uint32_t, uint32_t>, uint32_t> analyses;
  for (size_t word = 0; word < pool.words.size(); ++word)
    ++analyses[{cuts.cells[word].value, glosses.cells[word].value}];
  std::map<std::pair<std::string_view, std::string_view>, ListedMorpheme> found;
  for (const auto& each : analyses) {
    each_morpheme(cuts.values[each.first.first], glosses.values[each.first.second], [&](auto form, auto gloss) {
      found[{form, as_listed(gloss)}].count += each.second;
    });
  }
  for (const auto& answer : pool.labels->answers) {
    for (const Word& word : answer->words) {
      each_morpheme(word.label(line_name(morpheme_line)), word.label(line_name(gloss_line)),
                    [&](auto form, auto gloss) {
                      ++found[{form, as_listed(gloss)}].labels;
                    });
    }
  }
  const std::string wanted = lower_case(part);
  std::vector<ListedMorpheme> list;
  for (const auto& [key, each] : found) {
    const auto [form, gloss] = key;
    const bool is_mark = form == gloss && (first_properties(form) & COTAG_CHAR_PUNCTUATION) != 0;
    if (!is_mark && (has(lower_case(form), wanted) || has(lower_case(gloss), wanted)))
      list.push_back({std::string(form), std::string(gloss), each.count, each.labels});
  }
  std::ranges::stable_sort(list, std::greater(),
                           [](const ListedMorpheme& each) { return std::pair(each.count, each.labels); });
  return list;
}

Edit reglossed(const Labels& labels, const std::string& form, const std::string& gloss, const std::string& to) {
  const std::string layer = line_name(gloss_line);
  if (labels.layer(layer) == nullptr) fail(Fault::usage, "the project has no glosses. Add that layer first.");
  check_value("the morpheme", form);
  check_value("the gloss", to);
  if (to.find_first_of("-= ") != npos)
    fail(Fault::usage, "{} would be more than one gloss. Join its parts with dots.", shown(to));
  Edit edit;
  if (to == gloss) return edit;
  for (const auto& stored : labels.answers) {
    for (size_t at = 0; at < stored->words.size(); ++at) {
      const std::string& line = stored->words[at].label(layer);
      std::string changed;
      size_t copied = 0;
      each_morpheme(stored->words[at].label(line_name(morpheme_line)), line, [&](auto own, auto item) {
        if (own != form || as_listed(item) != gloss) return;
        const auto start = static_cast<size_t>(item.data() - line.data());
        changed.append(line, copied, start - copied).append(to);
        copied = start + item.size();
      });
      if (changed.empty()) continue;
      if (edit.answers.empty() || edit.answers.back().id != stored->id) edit.answers.push_back(*stored);
      edit.answers.back().words[at].labels[layer] = changed.append(line, copied);
    }
  }
  const Record::Key key{0, 0, form, layer};
  const Record* entry = labels.records.find(Record::Kind::entry, key);
  std::vector<std::string> values = entry != nullptr ? entry->values : std::vector<std::string>();
  if (std::erase(values, gloss) > 0 || edit.answers.empty()) {
    std::erase(values, to);
    values.push_back(to);
    edit.records.push_back({Record::Kind::entry, key, std::move(values)});
  }
  return edit;
}

Corpus entered_morphemes(const Labels& labels) {
  Answers entries;
  for (const auto& [key, record] : labels.records.of(Record::Kind::entry)) {
    for (size_t at = 0; key.layer == line_name(gloss_line) && at < record.values.size(); ++at) {
      const Word word{.form = key.form,
                      .labels = {{line_name(morpheme_line), key.form}, {key.layer, record.values[at]}}};
      entries.push_back(std::make_shared<const Answer>(Answer{{true, {word}}}));
    }
  }
  return corpus_of(entries, line_name(morpheme_line));
}

}  // namespace cotag::labelling

#include "engine/tools/labelling/corpus/dictionary.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "engine/core/text/characters.hpp"

namespace cotag::labelling {

Dictionary::Dictionary(const Labels& labels, const LayerTags& layer)
    : layer_(layer.name), spans_(layer.has_spans()) {
  for (const auto& [key, record] : labels.records.of(Record::Kind::entry)) {
    if (key.layer != layer.name) continue;
    for (const std::string& given : record.values) {
      const std::string label = labels.renamed(layer, label_of(given), record.given);
      const std::string value(label == "O" ? label : layer.tag_of(label));
      if (!layer.allows(label)) continue;
      if (key.form.empty()) {
        members_[value];
      } else if (Values& values = entries_[key.form]; std::ranges::count(values, value) == 0) {
        values.push_back(value);
      }
    }
  }
  if (members_.empty()) return;
  const auto admit = [&](std::string_view form, std::string_view tag) {
    if (const auto found = members_.find(tag); found != members_.end()) found->second.insert(lower_case(form));
  };
  for (const auto& [form, values] : entries_) {
    for (const std::string& value : values) admit(form, value);
  }
  for (const auto& answer : labels.answers) {
    for (const Word& word : answer->words) admit(word.form, layer.tag_of(word.label(layer.name)));
  }
}

const Dictionary::Values* Dictionary::find(std::string_view form) const {
  const auto found = entries_.find(form);
  return found == entries_.end() ? nullptr : &found->second;
}

Dictionary::Values Dictionary::closed() const {
  Values tags;
  for (const auto& [tag, members] : members_) tags.push_back(tag);
  return tags;
}

bool Dictionary::allows(std::string_view form, std::string_view label) const {
  const std::string_view value = spans_ && label.size() > 2 ? label.substr(2) : label;
  if (const Values* values = find(form)) return std::ranges::count(*values, value) > 0;
  const auto closed = members_.find(value);
  return closed == members_.end() || closed->second.contains(lower_case(form));
}

Answers Dictionary::as_sentences() const {
  Answers sentences;
  for (const auto& [form, values] : entries_) {
    for (const std::string& value : values) {
      Answer sentence{{.tokenized = true}};
      sentence.words.push_back({.form = form, .labels = {{layer_, label_of(value)}}});
      sentences.push_back(std::make_shared<const Answer>(std::move(sentence)));
    }
  }
  return sentences;
}

}  // namespace cotag::labelling

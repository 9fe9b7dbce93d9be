// What a project's entries and closed classes allow a word.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "engine/tools/labelling/store/labels.hpp"

namespace cotag::labelling {

// Of one layer, in its present tags.
class Dictionary {
 public:
  using Values = std::vector<std::string>;  // of spans, their types or O

  Dictionary(const Labels& labels, const LayerTags& layer);

  bool empty() const { return entries_.empty() && members_.empty(); }
  const std::map<std::string, Values, std::less<>>& entries() const { return entries_; }
  // Null for a form without an entry.
  const Values* find(std::string_view form) const;
  Values closed() const;
  bool allows(std::string_view form, std::string_view label) const;
  // A value as the label of a word that stands alone.
  std::string label_of(const std::string& value) const { return spans_ && value != "O" ? "B-" + value : value; }
  // The entries, each value as a sentence of one word.
  Answers as_sentences() const;

 private:
  std::string layer_;
  bool spans_;
  std::map<std::string, Values, std::less<>> entries_;
  // For each closed tag, the words that have it by an entry or a label, in lower case.
  std::map<std::string, std::set<std::string>, std::less<>> members_;
};

}  // namespace cotag::labelling

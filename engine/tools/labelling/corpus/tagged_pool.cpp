#include "engine/tools/labelling/corpus/tagged_pool.hpp"

#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag::labelling {

size_t TaggedPool::row_of(uint32_t word) const {
  return std::ranges::upper_bound(rows, word, {}, &Row::end) - rows.begin();
}

size_t TaggedPool::find_row(uint64_t id) const {
  const auto found = std::ranges::find(rows, id, &Row::id);
  return found == rows.end() ? npos : found - rows.begin();
}

size_t TaggedPool::text_of_row(size_t row) const {
  return std::ranges::upper_bound(text_starts, row) - text_starts.begin() - 1;
}

size_t TaggedPool::column_of(const std::string& layer) const {
  if (labels->layers.empty()) fail(Fault::usage, "the project has no tags yet. Choose them first.");
  std::vector<std::string> names;
  for (const LayerTags& each : labels->layers) {
    if (layer.empty() || each.name == layer) return names.size();
    names.push_back(each.name);
  }
  fail(Fault::usage, "{} is no layer of the project. {}", shown(layer), suggest_name(layer, names));
}

Answer TaggedPool::sentence(size_t row) const {
  if (rows[row].answer) return *rows[row].answer;
  Answer answer{{rows[row].tokenized}, rows[row].id};
  answer.from_corpus = true;
  for (uint32_t word = rows[row].first; word < rows[row].end; ++word)
    answer.words.push_back({.form = std::string(form(word)),
                            .touches = words[word].touches != 0,
                            .token = std::string(words[word].parts > 1 ? forms[words[word].token] : ""),
                            .parts = words[word].parts});
  return answer;
}

std::pair<uint32_t, uint32_t> TaggedPool::unit_at(size_t column, uint32_t word) const {
  uint32_t first = word;
  uint32_t end = word + 1;
  if (!labels->layers[column].has_spans() || columns[column][word].size() < 2) return {first, end};
  const Row& row = rows[row_of(word)];
  while (first > row.first && columns[column][first].starts_with("I-")) --first;
  while (end < row.end && columns[column][end].starts_with("I-")) ++end;
  return {first, end};
}

}  // namespace cotag::labelling

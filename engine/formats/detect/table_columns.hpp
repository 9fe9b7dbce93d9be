// What the values in a column say about its purpose.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/detect/table_layout.hpp"

namespace cotag {

// The rows of words in a sample.
struct Table {
  // With an empty value for each row that is too short.
  std::vector<std::string_view> column(size_t index) const;

  std::vector<std::vector<std::string>> rows;
};

using Column = std::span<const std::string_view>;

// Of the values that are filled in; 0 when none is.
template <class Test>
double share_of(Column values, const Test& test) {
  double filled = 0;
  double passing = 0;
  for (const std::string_view value : values) {
    if (is_placeholder(value)) continue;
    ++filled;
    passing += test(value) ? 1 : 0;
  }
  return passing / std::max(filled, 1.0);
}

// The words or tags of a sentence in one cell: a list, or else what stands between blanks.
std::vector<std::string> items_of(std::string_view cell);

bool is_unfilled(Column values);
// 1, 2, 3, 1, 2: the numbers of words or of rows.
bool counts_up(Column values);
// 1, 1, 1, 2, 2, or the same with only the first of each filled in: the ids of sentences or documents.
bool has_runs(Column values);
bool holds_sentences(Column values);
bool are_lemmas(Column values, Column words);

// For a table with no name for its words: finds them, and the numbers and ids that come before them.
void find_leading_columns(const Table& table, const Input& input, TableLayout& layout);
// Finds out whether each row is a sentence with a tag for each of its words, and in which column.
void find_lists_of_tags(const Table& table, const Input& input, TableLayout& layout);
// Leaves `tag` absent and fills `other_tags` when several columns have an equal claim.
void find_tag_column(const Table& table, const Input& input, TableLayout& layout);

}  // namespace cotag

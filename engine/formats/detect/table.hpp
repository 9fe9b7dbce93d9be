// A sample taken for a table with one separator, and the steps that find its layout.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/formats/detect/column.hpp"

namespace cotag {

// Tags and words stand early in a row, and looking further would only cost time.
inline constexpr size_t most_columns_tried = 64;

// Tokens such as word|lemma|TAG make one too, a token a row.
struct Table {
  Table(const Input& sampled, Layout start) : input(&sampled), layout(std::move(start)) {}

  Columns& columns() { return layout.columns; }
  const Columns& columns() const { return layout.columns; }
  const Column& words() const { return grid[layout.columns.word]; }
  size_t size() const { return grid.rows.size(); }
  bool has_header() const { return !layout.columns.header.empty(); }
  bool holds_sentences() const { return layout.table.row != TableLayout::Row::word; }
  // As --column or --word-column gives it: a number from 1, or a name in the header.
  size_t find_column(const std::string& wanted) const;

  const Input* input;
  Layout layout;
  Grid grid;
  size_t gaps = 0;                  // that end a sentence
  size_t space_rows = 0;            // which are not in the grid
  uint32_t doubted_line = 0;        // of a row that may be a word, and was taken for a title or the header
  double regularity = 0;            // the share of rows that have the usual width
  double coverage = 0;              // the share of rows that have more than one cell
  std::vector<size_t> other_words;  // further columns that are named as words
  std::vector<size_t> other_tags;   // further columns that could be the tags
  TagEvidence tagged;
};

// The steps, in their order. None refuses: a sample that is no table gets poor figures.
void find_rows(Table& table, char separator);
void find_words(Table& table);
void find_tags(Table& table);

// For the table that was chosen: follows the options, says which columns were taken, refuses a choice that is
// open, and names the further columns.
void settle_columns(Input& input, Table& table);
void find_sentence_ends(Table& table);
void find_spaces(const Profile& profile, Table& table);

// What a passage calls a further column with this name, which may be empty; empty for one that is not kept.
std::string further_name(std::string_view name, const Column& column, const Column& words);

}  // namespace cotag

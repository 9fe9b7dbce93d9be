// Which column of a table is which, from its header or else from what the columns hold.
#pragma once

#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/detect/evidence.hpp"
#include "engine/formats/stream/input.hpp"
#include "engine/formats/table/cells.hpp"
#include "engine/formats/terms/column_names.hpp"
#include "engine/text/characters.hpp"

namespace cotag {

// Columns count from 0, and are npos when absent.
struct TableLayout {
  Dialect dialect;
  uint32_t first_line = 1;          // what comes before is a title or the header
  std::vector<std::string> header;  // empty when there is none
  uint32_t guessed_line = 0;        // of a row that was only guessed to be a title or the header
  bool ours = false;                // cotag wrote it, so empty tags are expected
  bool guarded = false;             // and its words still have their guards
  bool garbled = false;             // and a spreadsheet has opened it as Windows-1252
  bool has_bare_quotes = false;     // so its writer did not quote cells
  size_t width = 0;                 // of most rows

  size_t word = 0;
  size_t tag = npos;
  size_t position = npos;  // in the sentence
  size_t sentence = npos;
  size_t document = npos;
  bool ignores_gaps = false;        // the header names a column of sentence ids
  bool holds_sentences = false;     // a row is a sentence or more, not a word
  bool lists_tags = false;          // with a tag for each of its words
  std::vector<size_t> other_words;  // further columns that are named as words
  std::vector<size_t> other_tags;   // further columns that could be the tags
  std::set<std::string, std::less<>> usual_tags;
  std::vector<std::string> first_texts;

  size_t rows = 0;
  double regularity = 0;  // the share of rows that have the usual width
  double coverage = 0;    // the share of rows that have more than one cell
  Evidence evidence = Evidence::none;

  std::string column_name(size_t column) const;
  // As --column or --word-column gives it: a number from 1, or a name in the header.
  size_t find_column(const std::string& wanted) const;
};

// Never refuses: a sample that is no table gets a layout with poor figures.
TableLayout find_layout(const Input& input, char separator);
// Follows --column, says which columns were taken, and refuses a choice that is open.
void settle_columns(Input& input, TableLayout& layout);

}  // namespace cotag

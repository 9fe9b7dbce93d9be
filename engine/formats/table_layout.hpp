// Which column of a table is which, from its header or else from what the columns hold.
#pragma once

#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/cells.hpp"
#include "engine/formats/evidence.hpp"
#include "engine/formats/input.hpp"
#include "engine/text/characters.hpp"

namespace cotag {

using Row = std::span<const std::string_view>;

// Empty for a column that the row does not have.
inline std::string_view cell_at(Row row, size_t column) {
  return column < row.size() ? row[column] : std::string_view();
}

// The tables that cotag writes have this column. In them, words carry guards and empty tags are expected.
inline constexpr std::string_view word_number_column = "word_no";

// Columns count from 0, and are npos when absent.
struct Layout {
  Dialect dialect;
  uint32_t first_line = 1;          // what comes before is a title or the header
  std::vector<std::string> header;  // empty when there is none
  uint32_t guessed_line = 0;        // of a row that was only guessed to be a title or the header
  bool ours = false;
  size_t width = 0;  // of most rows

  size_t word = 0;
  size_t tag = npos;
  size_t position = npos;  // in the sentence
  size_t sentence = npos;
  size_t document = npos;
  bool ignores_gaps = false;       // the header names a column of sentence ids
  bool holds_sentences = false;    // a row is a sentence or more, not a word
  std::vector<size_t> other_tags;  // further columns that could be the tags
  std::set<std::string, std::less<>> usual_tags;
  std::vector<std::string> first_texts;

  size_t rows = 0;
  double regularity = 0;  // the share of rows that have the usual width
  double coverage = 0;    // the share of rows that have more than one cell
  Evidence evidence = Evidence::none;

  std::string column_name(size_t column) const;
};

// Never refuses: a sample that is no table gets a layout with poor figures.
Layout find_layout(const Input& input, char separator);
// Follows --column, and refuses a choice of tags that is open.
void settle_tag_column(Input& input, Layout& layout);

enum class RowKind { word, gap, document, comment };
// `in_sentence` is whether the row before it was a word.
RowKind kind_of(Row row, std::string_view line, const Layout& layout, bool in_sentence);
// Whether a first row with these two cells would be taken for a header.
bool is_header(Row row);

}  // namespace cotag

// The cells of a table's rows, as spreadsheets and scripts write them.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/parsing/layout.hpp"
#include "engine/formats/terms/quoting.hpp"

namespace cotag {

using Row = std::span<const std::string_view>;

// Empty for a column that the row does not have.
inline std::string_view cell_at(Row row, size_t column) {
  return column < row.size() ? row[column] : std::string_view();
}
size_t filled_cells(Row row);

// With tabs between cells, `"` may well be a word. Quotes are special only in a file that shows signs of a
// spreadsheet, such as a header or padded empty rows, and has no bare quote.
Quoting quoting_of(std::span<const std::string_view> lines, char separator, bool has_header);

class Cells {
 public:
  static constexpr size_t most = 4096;

  explicit Cells(Dialect dialect) : dialect_(dialect) {}

  // False when the row goes on in the next line. Blanks around a cell are dropped, and so are cells past
  // `most`.
  bool read(std::string_view line);
  bool is_open() const { return !open_row_.empty(); }
  // They last until the next read, and no longer than the line.
  const std::vector<std::string_view>& all() const { return cells_; }

  // Where one starts in its row, whose lines have one byte between them.
  size_t start(size_t column) const { return starts_[column]; }
  std::string_view row() const { return row_; }
  // The same for one cell, with its blanks.
  std::string_view with_blanks(size_t column) const;

 private:
  bool split(std::string_view row);
  // Returns where the cell ends: at `begin` when its quote is a plain character, and npos when it is never
  // closed.
  size_t take_quoted(std::string_view row, size_t begin);
  bool is_separator(char byte) const;

  Dialect dialect_;
  std::vector<std::string_view> cells_;
  std::vector<size_t> starts_;
  std::string_view row_;
  std::string unquoted_;
  std::vector<std::string_view> quoted_;  // the insides of the cells in quotes
  std::string open_row_;
  std::string joined_row_;
};

// Such as "2-3" and "3.1", which number no word in CoNLL-U.
bool is_range_or_empty_node(std::string_view id);

// Such as "# a note" and "## 12".
bool opens_comment(std::string_view cell);

// In quotes, with each quote inside written twice.
bool is_quoted(std::string_view cell);

// The items of a cell such as ['We', "'re"] or [3, 0], as pandas and NumPy write lists. None has no text.
std::optional<std::vector<std::string>> parse_list(std::string_view cell);

// The words or tags of a sentence in one cell: a list, or else what stands between blanks.
std::vector<std::string> items_of(std::string_view cell);

// A spreadsheet would take such text for a formula, a number, a date or a truth value. An apostrophe before it
// keeps it text. Since some spreadsheets drop a first apostrophe, a word's own gets a guard too; a tag's, which
// people type, does not.
bool needs_guard(std::string_view text, bool is_word);
std::string_view without_guard(std::string_view cell, bool is_word);

}  // namespace cotag

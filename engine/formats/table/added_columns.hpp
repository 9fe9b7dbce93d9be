// `--to same` for a table: cotag's columns come after the user's, in the place of those that it added before.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/formats/parsing/layout.hpp"
#include "engine/formats/splicing/splice.hpp"
#include "engine/formats/stream/input.hpp"
#include "engine/formats/table/cells.hpp"

namespace cotag {

class AddedColumns {
 public:
  struct RowPlace {
    size_t end = 0;       // of the user's last column
    std::string padding;  // for a row that is short
    char separator = '\t';
    std::vector<std::pair<size_t, size_t>> own_cells;
  };

  AddedColumns(const Input& input, const Layout& layout);

  // Of the row that the cells have just read, which starts at this offset.
  RowPlace place_of(const Cells& cells, size_t offset) const;

  Annotate for_header(RowPlace place) const;
  // For the comment that names the columns, which may be empty, and is then made.
  Annotate for_declaration(std::string_view line, size_t offset) const;
  Annotate for_words(std::vector<RowPlace> rows) const;
  Annotate for_text(RowPlace place, std::string_view text) const;

 private:
  // All that writing needs, since the layout is gone by then.
  struct Style {
    bool of_texts = false;
    bool has_header = false;
    bool has_references = false;
    bool needs_guards = false;
    bool is_quoted = false;
  };

  static std::vector<std::string> names_for(const PieceWords& words, Style style);
  static void write(const RowPlace& place, const std::vector<std::string>& values, Style style, Splice& splice);

  const Layout& layout_;
  Style style_;
};

}  // namespace cotag

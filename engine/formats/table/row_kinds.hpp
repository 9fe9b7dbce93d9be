// The rows of a table that are not words: gaps, comments, markup and the marks of documents.
#pragma once

#include <string_view>
#include <vector>

#include "engine/formats/table/cells.hpp"

namespace cotag {

// Glue is the <g/> between two words that had no space between them.
enum class RowKind { word, gap, document, comment, glue };

// `in_sentence` is whether a word has come since the last gap.
RowKind kind_of(Row row, std::string_view line, const Layout& layout, bool in_sentence);
// Whether the row's word is a space, as in tables with a character in each row.
bool is_space_row(Row row, std::string_view line, const Layout& layout);

inline constexpr std::string_view plain_declaration = "# columns =";
// Empty unless the line starts with one of those.
std::vector<std::string_view> declared_columns_in(std::string_view line);

// Such as "# sent_id = 1" and "# newdoc".
bool is_key_value_comment(std::string_view line);

// In a word list or a gazetteer.
bool is_list_comment(std::string_view line);
// The cells of its row that are filled in, and hold an entry or its tags.
std::vector<std::string_view> used_cells(Row row, const ListLayout& list);

}  // namespace cotag

// The rows of a table that are not words: gaps, comments and the marks of documents.
#pragma once

#include <string_view>

#include "engine/formats/detect/table_layout.hpp"

namespace cotag {

enum class RowKind { word, gap, document, comment };

// `in_sentence` is whether the row before it was a word.
RowKind kind_of(Row row, std::string_view line, const TableLayout& layout, bool in_sentence);

// Such as "# sent_id = 1" and "# newdoc".
bool is_key_value_comment(std::string_view line);

}  // namespace cotag

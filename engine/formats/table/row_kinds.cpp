#include "engine/formats/table/row_kinds.hpp"

#include "engine/core/text/look.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/terms/tag_names.hpp"

namespace cotag {
namespace {

RowKind kind_of_markup(std::string_view whole, const Markup& markup) {
  if (whole.starts_with("<g/>") || whole.starts_with("<g />")) return RowKind::glue;
  const Markup::Line line = markup.without_any(whole);
  if (whole.empty() || !line.content.empty()) return RowKind::word;
  if (line.before == Break::none) return markup.present ? RowKind::comment : RowKind::word;
  return line.before == Break::document ? RowKind::document : RowKind::gap;
}

// A word may start with a number sign too.
RowKind kind_after_sign(Row row, std::string_view line, const Layout& layout, bool in_sentence) {
  const Columns& columns = layout.columns;
  const bool spaces = layout.dialect.separator == ' ';
  const bool alone = filled_cells(row) == 1;
  const std::string_view text = spaces ? line : row[0];
  if ((!in_sentence || alone) && is_key_value_comment(text))
    return has(clipped(line, 12), "newdoc") ? RowKind::document : RowKind::comment;
  // Where rows are numbered, no row starts with a word.
  if (columns.position == 0 || (columns.sentence == 0 && alone)) return RowKind::comment;
  if (in_sentence) return RowKind::word;
  const bool has_tag = row.size() > 1 && is_well_known_tag(row.back());
  const bool prose =
      spaces ? row.size() > 2 && row.size() != columns.width
             : opens_comment(text) || (alone && has(text, ' ')) || (row.size() == 1 && has(text, '='));
  return prose && !has_tag ? RowKind::comment : RowKind::word;
}

}  // namespace

std::vector<std::string_view> declared_columns_in(std::string_view line) {
  for (const std::string_view start : {vertical_declaration, plain_declaration}) {
    if (line.starts_with(start))
      return split_at_blanks(line.substr(0, line.rfind("-->")).substr(start.size()), Cells::most);
  }
  return {};
}

bool is_key_value_comment(std::string_view line) {
  const auto words = split_at_blanks(clipped(line, 80));
  return words.size() >= 2 && words[0] == "#" &&
         (is_among(words[1], "newdoc newpar") || (words.size() > 2 && words[2] == "="));
}

RowKind kind_of(Row row, std::string_view line, const Layout& layout, bool in_sentence) {
  const auto first = std::ranges::find_if(row, [](std::string_view cell) { return !cell.empty(); });
  if (first == row.end()) return RowKind::gap;
  if (layout.table.row != TableLayout::Row::word) return RowKind::word;
  switch ((*first)[0]) {
    case '-':
      return *first == document_mark ? RowKind::document : RowKind::word;
    case '<':
      return kind_of_markup(filled_cells(row) == 1             ? *first
                            : layout.dialect.separator != '\t' ? strip_blanks(line)
                                                               : "",
                            layout.markup);
    case '#':
      return first == row.begin() ? kind_after_sign(row, line, layout, in_sentence) : RowKind::word;
    default:
      return line.size() == 5 && line.starts_with("sep=") ? RowKind::comment : RowKind::word;
  }
}

bool is_space_row(Row row, std::string_view line, const Layout& layout) {
  const char separator = layout.dialect.separator;
  if (separator == ' ' || layout.dialect.merges_separators)
    return line.starts_with(' ') && (row.size() == 1 || row.size() + 1 == layout.columns.width) &&
           !is_plain_word(row[0]) && parse_span_tag(row.back()).has_value();
  if (!cell_at(row, layout.columns.word).empty() || layout.table.ours) return false;
  for (size_t column = 0; column < layout.columns.word; ++column) line.remove_prefix(line.find(separator) + 1);
  const std::string_view written = line.substr(0, line.find(separator));
  return has(written, ' ') && written.find_first_not_of(" \"") == npos;
}

bool is_list_comment(std::string_view line) {
  return line.starts_with("# ") && !has(line, '\t') && !is_well_known_tag(line.substr(2));
}

std::vector<std::string_view> used_cells(Row row, const ListLayout& list) {
  std::vector<std::string_view> used;
  for (size_t column = 0; column < row.size(); ++column) {
    if (!row[column].empty() && !list.unused_columns.contains(column)) used.push_back(row[column]);
  }
  return used;
}

}  // namespace cotag

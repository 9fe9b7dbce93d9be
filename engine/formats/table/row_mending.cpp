#include "engine/formats/table/row_mending.hpp"

#include "engine/core/base/strings.hpp"
#include "engine/core/text/look.hpp"

namespace cotag {

bool RowMender::is_usual(std::string_view tag) const {
  return !is_placeholder(tag) && columns_.usual_tags.contains(tag);
}

// As in "Bergen B-Sea port", with blanks between the columns.
bool RowMender::has_spaced_type(Row row) const {
  if (layout_.dialect.separator != ' ' || row.size() <= columns_.width || columns_.tag + 1 != columns_.width ||
      columns_.tag == npos)
    return false;
  const auto span = parse_span_tag(row[columns_.tag]);
  const Row rest = row.subspan(columns_.width);
  return span && span->in_span() && row[columns_.tag][0] == span->role &&
         std::ranges::all_of(rest,
                             [](std::string_view cell) { return holds_letter(cell) && !parse_span_tag(cell); });
}

Row RowMender::mended(Row row, std::string_view line, uint32_t number) {
  if (row.size() == columns_.width) return row;
  const bool tabs = layout_.dialect.separator == '\t';
  if (tabs && row.size() == 1 && columns_.tag != npos) {
    mended_ = split_at_blanks(line, Cells::most);
    const std::string_view tag = cell_at(mended_, columns_.tag);
    return mended_.size() == columns_.width && (is_tag(tag) || tag == "_") ? Row(mended_) : row;
  }
  if (!tabs && row.size() == columns_.width + 1 && row[columns_.word].empty() &&
      row[columns_.word + 1].empty() && columns_.tag != npos &&
      !cell_at(row, columns_.tag + (columns_.tag > columns_.word ? 1 : 0)).empty()) {
    // The separator itself is the word, and nobody quoted it.
    mended_.assign(row.begin(), row.end());
    mended_.erase(mended_.begin() + static_cast<ptrdiff_t>(columns_.word));
    mended_[columns_.word] = {&layout_.dialect.separator, 1};
    return mended_;
  }
  if (tabs && columns_.header.empty() && filled_cells(row) == columns_.width &&
      cell_at(row, columns_.tag).empty()) {
    // A tab was typed twice.
    mended_.assign(row.begin(), row.end());
    std::erase(mended_, "");
    if (is_tag(cell_at(mended_, columns_.tag))) return mended_;
  }
  if (has_spaced_type(row)) {
    input_.note(
        "the cells after a tag such as B-TYPE are read as the rest of its type. Tabs between the columns would "
        "leave no doubt.",
        Level::warning);
    mended_.assign(row.begin(), row.begin() + static_cast<ptrdiff_t>(columns_.width));
    type_ = join({row.begin() + static_cast<ptrdiff_t>(columns_.tag), row.end()}, " ");
    mended_.back() = type_;
    return mended_;
  }
  row.size() > columns_.width ? check_wide(row, number) : check_short(row, number);
  return row;
}

// A further cell is a remark, or else the word was cut at a separator and has pushed the tag on.
void RowMender::check_wide(Row row, uint32_t number) const {
  const bool tabs = layout_.dialect.separator == '\t';
  const bool padded = filled_cells(row.subspan(columns_.width)) == 0;
  if (columns_.tag == npos || columns_.tag < columns_.word) {
    if (!tabs && !padded) report(row, number, false);
    return;
  }
  const std::string_view tag = row[columns_.tag];
  if (tabs && tag.empty()) return;
  const Row pushed = row.subspan(columns_.tag + 1, row.size() - columns_.width);
  const bool pushes_usual = std::ranges::any_of(pushed, [&](std::string_view cell) { return is_usual(cell); });
  const bool pushes_tag = std::ranges::any_of(pushed, [&](std::string_view cell) { return is_tag(cell); });
  // A few rows do not show all the tags that a column has.
  if (!is_usual(tag) && pushes_usual)
    return report(row, number, !is_tag(tag) || (!padded && layout_.table.knows_tags));
  if (padded) return;
  const bool fits = is_tag(tag) || is_placeholder(tag);
  // After the last column, a tag is odd. Elsewhere it may be that of the next column.
  if (pushes_tag && (!fits || !is_usual(tag) || columns_.tag + 1 == columns_.width || pushes_usual))
    return report(row, number, !fits);
  if (!tabs && !fits) report(row, number, true);
}

// Between blanks, a cell that was left out leaves no trace.
void RowMender::check_short(Row row, uint32_t number) const {
  const bool merges = layout_.dialect.separator == ' ' || layout_.dialect.merges_separators;
  if (!merges || columns_.tag >= row.size() || input_.expects_text() ||
      columns_.usual_tags.contains(row[columns_.tag]))
    return;
  report(row, number, columns_.tag > columns_.word + 1 && is_usual(row[columns_.tag - 1]));
}

void RowMender::report(Row row, uint32_t number, bool certain) const {
  const char separator = layout_.dialect.separator;
  const bool wide = row.size() > columns_.width;
  if (certain && wide && separator == '\t')
    input_.refuse(number, "this row has its tag one column later than the others. Take out the extra tab.");
  const char* remedy = !wide               ? "Write _ in a column that is empty."
                       : separator == '\t' ? "Take out the extra tab."
                       : separator == ' '  ? "If a word holds a space, put tabs between the columns."
                                           : "Put a word that holds the separator in quotes.";
  const std::string fault =
      fmt::format("this row has {} where the others have {}", counted(row.size(), "column"), columns_.width);
  if (certain) input_.refuse(number, "{}. {}", fault, remedy);
  const std::string tag = columns_.tag == npos ? "" : " with the tag " + shown(cell_at(row, columns_.tag));
  input_.flaw(number, fmt::format("{}, and is read as the word {}{}. {}", fault,
                                  shown(cell_at(row, columns_.word)), tag, remedy));
}

void RowMender::check_text(Row row, uint32_t number) const {
  const size_t width = columns_.header.empty() ? columns_.width : columns_.header.size();
  if (layout_.table.row == TableLayout::Row::marked_text && row.size() <= columns_.tag)
    input_.flaw(number, "this row lacks the column of spans, and is read as a text without names.");
  if (row.size() <= width || filled_cells(row.subspan(std::min(columns_.word + 1, width))) == 0) return;
  const bool tabs = layout_.dialect.separator == '\t';
  const bool beyond = row.size() > columns_.width && filled_cells(row.subspan(columns_.width)) > 0;
  if (beyond && (!tabs || columns_.word + 1 == columns_.width))
    input_.refuse(number,
                  "this row has more columns than the others. Put its text in quotes, or use --format text.");
  // A spreadsheet pads every row to the width of the widest.
  if (filled_cells(row.subspan(width)) == 0 && (tabs || row.size() == columns_.width)) return;
  input_.flaw(number, fmt::format("this row has {} where {} were expected, so its text may be cut short. Put "
                                  "the text in quotes.",
                                  counted(row.size(), "column"), width));
}

}  // namespace cotag

// Which lines of a table are its title, its header and its rows.
#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/formats/detect/table.hpp"
#include "engine/formats/table/row_kinds.hpp"
#include "engine/formats/terms/column_names.hpp"

namespace cotag {
namespace {

bool is_empty_row(std::string_view line) { return line.find_first_not_of(" \t,;") == npos; }

// Other tools number their words too, so one name proves nothing.
bool is_our_header(Row row) {
  const auto names = [&](std::string_view name) {
    return std::ranges::any_of(row, [&](std::string_view cell) { return is_named(cell, name); });
  };
  return names(word_number_column) && (names("sentence_id") || names("to_label"));
}

// A comment may name the columns, as Korp's vertical files do.
bool find_declared_header(Table& table) {
  constexpr size_t first_lines = 10;
  const auto& sample = table.input->sample;
  for (size_t index = 0; index < std::min(sample.size(), first_lines); ++index) {
    for (const std::string_view name : declared_columns_in(sample[index]))
      table.columns().header.emplace_back(name.substr(0, name.find('/')));
    if (!table.has_header()) continue;
    table.layout.table.declaring_line = static_cast<uint32_t>(index + 1);
    return true;
  }
  return false;
}

// Rows above a header are a title when they have fewer cells than it has, or are few and set apart.
void find_named_header(Table& table) {
  constexpr size_t most_title_rows = 10;
  constexpr size_t most_wide_title_rows = 2;
  const Input& input = *table.input;
  const auto take = [&](Row row, size_t index) {
    table.columns().header.assign(row.begin(), row.end());
    table.layout.table.first_line = static_cast<uint32_t>(index + 2);
    table.layout.table.ours = is_our_header(row);
  };
  const auto is_asked_for = [&](std::string_view cell) {
    return (is_named(cell, input.options.column) || is_named(cell, input.options.word_column)) &&
           !whole_number(cell);
  };
  Cells cells(table.layout.dialect);
  size_t widest = 0;
  for (size_t index = 0, seen = 0; index < input.sample.size() && seen < most_title_rows; ++index) {
    const std::string_view line = input.sample[index];
    if (!cells.read(line) || filled_cells(cells.all()) == 0) continue;
    const Row row = cells.all();
    const size_t filled = filled_cells(row);
    const bool names_words = best_named(row, rank_as_words) != npos;
    // A lone name is the header unless it proves to be the title of one.
    if (filled == 1 && seen == 0 && input.extension == "csv" &&
        (names_words || best_named(row, rank_as_sentence) != npos))
      take(row, index);
    const bool set_apart =
        widest > 0 && is_empty_row(input.sample[index - 1]) && seen <= most_wide_title_rows && filled > 2;
    const bool asked = filled > 1 && (seen == 0 || names_words) && std::ranges::any_of(row, is_asked_for);
    const auto is_name = [](std::string_view cell) {
      return holds_letter(cell) && !has(cell, ' ') && !is_well_known_tag(cell);
    };
    const bool names_ids = seen == 0 && filled > 1 && table.layout.dialect.separator != ' ' &&
                           plain_name(row[0]) == "id" && std::ranges::all_of(row, is_name) &&
                           index + 1 < input.sample.size() && has(input.sample[index + 1], ' ');
    if ((filled > widest || set_apart) && (is_header(row) || asked || names_ids)) return take(row, index);
    ++seen;
    if (!opens_comment(line))
      widest = std::max(widest, table.layout.dialect.separator == ' ' ? std::min<size_t>(filled, 2) : filled);
  }
}

// Returns the line of the first row.
uint32_t read_rows(Table& table) {
  const auto& sample = table.input->sample;
  table.grid = {};
  table.gaps = table.space_rows = 0;
  Cells cells(table.layout.dialect);
  bool in_sentence = false;
  uint32_t first_line = 0;
  std::map<size_t, size_t> widths;
  for (size_t index = table.layout.table.first_line - 1; index < sample.size(); ++index) {
    if (index + 1 == table.layout.table.declaring_line || !cells.read(sample[index])) continue;
    const RowKind kind = kind_of(cells.all(), sample[index], table.layout, in_sentence);
    if (kind == RowKind::gap || kind == RowKind::document)
      table.gaps += std::exchange(in_sentence, false) ? 1 : 0;
    if (kind != RowKind::word) continue;
    if (in_sentence && is_space_row(cells.all(), sample[index], table.layout)) {
      ++table.space_rows;
      continue;
    }
    in_sentence = true;
    if (first_line == 0) first_line = static_cast<uint32_t>(index + 1);
    table.grid.rows.emplace_back(cells.all().begin(), cells.all().end());
    ++widths[cells.all().size()];
  }
  size_t most = 0;
  for (const auto& [width, count] : widths) {
    // On a tie, a row without a tag is the odd one.
    if (count < most || (count == most && table.columns().width > 1)) continue;
    most = count;
    table.columns().width = width;
  }
  table.regularity = ratio(most, table.size());
  table.coverage = ratio(table.size() - widths[1], table.size());
  return first_line;
}

// Rows differ in their empty cells, but not in how many they fill.
bool is_aligned_with_tabs(const Table& table) {
  std::set<size_t> filled;
  std::set<size_t> last_filled;
  for (const auto& row : table.grid.rows) {
    const auto is_filled = [](const std::string& cell) { return !cell.empty(); };
    filled.insert(static_cast<size_t>(std::ranges::count_if(row, is_filled)));
    last_filled.insert(static_cast<size_t>(row.rend() - std::find_if(row.rbegin(), row.rend(), is_filled)));
  }
  return filled.size() == 1 && last_filled.size() > 1;
}

// A phrase alone in the first row, with a gap after it.
bool starts_with_title(const Table& table, uint32_t line) {
  const auto& sample = table.input->sample;
  if (table.size() < fewest_telling_rows || line >= sample.size() || table.layout.dialect.separator == ' ')
    return false;
  const std::vector<std::string_view> first(table.grid.rows[0].begin(), table.grid.rows[0].end());
  return is_empty_row(sample[line]) && filled_cells(first) == 1 && has(first[0], ' ') &&
         !is_well_known_tag(split_at_blanks(first[0]).back());
}

// Whether the cell above a column of tags is plainly not one of them.
bool stands_out(std::string_view name, const Column& below) {
  // A shorter name may be a tag in lower case.
  constexpr size_t shortest_name = 4;
  // Where so many rows have no rare value, the first row is unlikely to have the only one.
  constexpr size_t rows_to_show_all_tags = 50;
  constexpr size_t rare = 2;
  const std::string lower = lower_case(name);
  const auto is_near = [&](std::string_view tag) {
    const std::string other = lower_case(clipped(tag, 64));
    // One character has at most four bytes.
    return other.size() <= lower.size() + 4 && lower.size() <= other.size() + 4 &&
           edit_distance(other, lower) <= 1;
  };
  if (below.filled == 0 || parse_span_tag(name) || is_familiar_tag(name) || below.share(is_near) > 0)
    return false;
  if (below.holds_spans()) return true;
  if (below.share(is_well_known_tag) >= shares::half && below.share(holds_small_letter) == 0)
    return holds_small_letter(name) && (count_characters(name) >= shortest_name || differ_in_script(name, "X"));
  return below.filled >= rows_to_show_all_tags && below.counts.size() > 1 &&
         below.share([&](std::string_view tag) { return below.counts.at(tag) <= rare; }) == 0;
}

// How many signs there are that a first row whose names cotag does not know is a header.
size_t signs_of_header(const Table& table) {
  const auto& first = table.grid.rows;
  const size_t width = table.columns().width;
  if (table.size() <= fewest_telling_rows || first[0].size() != width || width < 2) return 0;
  size_t odd_tags = 0;
  size_t other_signs = 0;
  for (size_t index = 0; index < std::min(width, most_columns_tried); ++index) {
    const std::string_view name = clipped(first[0][index], 64);
    const Column below({table.grid[index].values.begin() + 1, table.grid[index].values.end()});
    const bool closed_class = ratio(below.counts.size(), below.filled) <= shares::half;
    if (!name.empty() && (!holds_letter(name) || (closed_class && below.counts.contains(name)))) return 0;
    if (name.empty()) continue;
    const bool numbers_rows = width > 2 && below.counts_up();
    if (numbers_rows || (index > 0 && stands_out(name, below))) {
      ++odd_tags;
    } else if (below.is_numeric() || rank_as_words(name) > 0) {
      ++other_signs;
    }
  }
  return odd_tags == 0 ? 0 : odd_tags + other_signs;
}

}  // namespace

void find_rows(Table& table, char separator) {
  const Input& input = *table.input;
  Layout& layout = table.layout;
  layout.dialect = {separator, quoting_of(input.sample, separator, false)};
  const bool is_declared = find_declared_header(table);
  if (!is_declared) find_named_header(table);
  if (is_declared) {
    layout.because("header", fmt::format("line {} names the columns", layout.table.declaring_line));
  } else if (table.has_header()) {
    layout.because("header", fmt::format("line {} names the columns", layout.table.first_line - 1));
    layout.dialect.quoting = layout.table.ours ? Quoting::anywhere : quoting_of(input.sample, separator, true);
  }
  layout.dialect.is_strict = input.office.is_sheet || (layout.table.ours && separator != '\t');
  uint32_t line = read_rows(table);
  if (separator == '\t' && (is_declared || !table.has_header()) && is_aligned_with_tabs(table)) {
    layout.because("aligned", "the rows differ only in their empty cells, so several tabs count as one");
    layout.dialect.merges_separators = true;
    line = read_rows(table);
  }
  if (!table.has_header() && !input.format_named() && starts_with_title(table, line)) {
    layout.because("title", fmt::format("line {} is a phrase alone, with a gap after it", line));
    table.doubted_line = line;
    layout.table.first_line = line + 1;
    line = read_rows(table);
  }
  const size_t signs = table.has_header() ? 0 : signs_of_header(table);
  if (signs > (input.format_named() ? 1 : 0)) {
    layout.because("unlike-header", fmt::format("line {} is unlike the rows below, and so is a header", line));
    layout.columns.header = table.grid.rows[0];
    if (signs == 1) table.doubted_line = line;
    layout.table.first_line = line + 1;
    read_rows(table);
  }
  auto& header = layout.columns.header;
  // R leaves the column of row names out of the header.
  if (table.has_header() && header.size() + 1 == layout.columns.width && table.grid[0].counts_up())
    header.emplace(header.begin());
  layout.columns.width = std::max(layout.columns.width, header.size());
}

size_t Table::find_column(const std::string& wanted) const {
  if (const auto number = whole_number(wanted)) {
    const bool fits = *number >= 1 && *number <= static_cast<double>(columns().width);
    return fits ? static_cast<size_t>(*number) - 1 : npos;
  }
  const auto& header = columns().header;
  if (!wanted.empty() && contains(header, wanted)) return index_in(header, wanted);
  const auto named =
      std::ranges::find_if(header, [&](const std::string& name) { return is_named(name, wanted); });
  return named == header.end() ? npos : static_cast<size_t>(named - header.begin());
}

}  // namespace cotag

// Which columns of a word list or a gazetteer have the entries and their tags.
#include "engine/core/text/unicode.hpp"
#include "engine/formats/detect/table.hpp"
#include "engine/formats/table/row_kinds.hpp"
#include "engine/formats/terms/column_names.hpp"

namespace cotag {
namespace {

bool looks_like_tag(std::string_view cell) { return is_familiar_tag(cell) || is_capitals(cell); }

char separator_of_list(const Profile& profile) {
  if (profile.cut_by.at('\t') > shares::half) return '\t';
  for (const char separator : {';', ',', '|'}) {
    if (profile.cut_by.at(separator) > shares::most) return separator;
  }
  return ' ';
}

bool take_list_header(const Input& input, Row row, Columns& columns) {
  size_t entry = npos;
  size_t tag = npos;
  for (size_t column = 0; column < row.size(); ++column) {
    const std::string name = plain_name(row[column]);
    const int rank = rank_as_words(name);
    const bool names_entry = rank > 0 || is_among(name, "name entry headword lexeme lemma entity phrase term");
    // A word's own form goes before its lemma.
    if (names_entry && (entry == npos || rank > std::max(rank_of_text, rank_as_words(row[entry])))) {
      entry = column;
    } else if (is_named(name, input.options.column) ||
               (tag == npos && (rank_as_tags(name) > 0 || is_among(name, "type types class")))) {
      tag = column;
    }
  }
  if (entry == npos || tag == npos) return false;
  while (row.back().empty()) row = row.first(row.size() - 1);
  columns = {.header = {row.begin(), row.end()}, .word = entry, .tag = tag};
  return true;
}

// Lemmas and glosses: further columns of words, beside those of the entries and their tags.
void find_unused_columns(const Input& input, const Grid& grid, ListLayout& list) {
  constexpr size_t most_columns = 16;
  const auto is_word = [](std::string_view cell) { return !is_familiar_tag(cell) && holds_small_letter(cell); };
  std::vector<size_t> of_words;
  bool plain_tags = false;
  for (size_t column = 0; column < most_columns; ++column) {
    if (ratio(grid[column].filled, grid.rows.size()) <= shares::half) continue;
    plain_tags = plain_tags || grid[column].share(looks_like_tag) > shares::most;
    if (grid[column].share(is_word) > shares::majority) of_words.push_back(column);
  }
  for (size_t index = 1; index < of_words.size(); ++index) {
    const Column& column = grid[of_words[index]];
    if (!plain_tags && (of_words.size() == 2 || !column.holds_lemmas_of(grid[of_words[0]]))) continue;
    list.unused_columns.insert(of_words[index]);
    input.note(
        fmt::format("left out column {}, which holds words such as {} and not tags. A header that names "
                    "'word' and 'tag' settles it.",
                    of_words[index] + 1, shown(column.values[0])));
  }
}

// Tags are familiar, in capitals, and few.
double tag_likeness(const Column& column) {
  return 2 * column.share(is_familiar_tag) + column.share(is_capitals) -
         ratio(column.counts.size(), column.filled);
}

// Names have types rather than parts of speech, and mostly a capital or several words.
bool are_names(const Column& entries, const Column& tags) {
  const auto is_type = [](std::string_view tag) { return is_familiar_tag(tag) && !is_part_of_speech(tag); };
  const auto is_name = [](std::string_view entry) {
    return has(entry, ' ') || (first_properties(entry) & COTAG_CHAR_UPPER) != 0;
  };
  return tags.share(is_part_of_speech) < shares::half &&
         (tags.share(is_type) >= shares::half || entries.share(is_name) >= shares::majority);
}

}  // namespace

void lay_out_list(const Profile& profile, bool names, Layout& layout) {
  const Input& input = profile.input;
  const char separator = separator_of_list(profile);
  ListLayout& list = layout.list;
  layout.dialect = {separator, quoting_of(input.sample, separator, false)};
  Cells cells(layout.dialect);
  Grid grid;
  size_t lines = 0;
  for (size_t index = 0; index < input.sample.size(); ++index) {
    if (is_list_comment(input.sample[index]) || !cells.read(input.sample[index])) continue;
    if (grid.rows.empty() && layout.columns.header.empty() &&
        take_list_header(input, cells.all(), layout.columns)) {
      list.first_line = static_cast<uint32_t>(index + 2);
      layout.dialect.quoting = quoting_of(input.sample, separator, true);
      continue;
    }
    lines += filled_cells(cells.all()) > 0 ? 1 : 0;
    if (filled_cells(cells.all()) > 1) grid.rows.emplace_back(cells.all().begin(), cells.all().end());
  }
  if (!layout.columns.header.empty()) {
    list.lists_names = are_names(grid[layout.columns.word], grid[layout.columns.tag]);
    return;
  }
  if (!names || separator != ' ') find_unused_columns(input, grid, list);
  Grid ends;
  for (const auto& row : grid.rows) {
    const auto used = used_cells(std::vector<std::string_view>(row.begin(), row.end()), list);
    if (used.size() > 1) ends.add_pair(used.front(), used.back());
  }
  list.tags_first = tag_likeness(ends[0]) > tag_likeness(ends[1]);
  const Column& tags = ends[list.tags_first ? 0 : 1];
  const bool are_tags = tags.share(looks_like_tag) >= shares::majority ||
                        (ends.rows.size() == lines && ratio(tags.counts.size(), lines) <= shares::few);
  list.untagged = separator == ' ' && (ratio(ends.rows.size(), lines) < shares::half || !are_tags);
  list.lists_names = list.untagged || are_names(ends[list.tags_first ? 1 : 0], tags);
}

}  // namespace cotag

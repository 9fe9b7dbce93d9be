#include "engine/formats/table/added_columns.hpp"

#include <algorithm>

#include "engine/core/base/strings.hpp"
#include "engine/formats/json/json_text.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/table/row_kinds.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {
namespace {

constexpr std::string_view own_column = "cotag_";
// Where texts have no header, one cell has all, and says whose it is.
constexpr std::string_view own_cell = "{\"cotag\": ";

bool is_probability(std::string_view value) {
  return value.size() == 6 && value[1] == '.' && parse_number(value);
}

std::string name_of_column(const Columns& columns, size_t column) {
  if (const auto further = columns.further.find(column); further != columns.further.end())
    return further->second;
  return column == columns.word       ? "word"
         : column == columns.tag      ? "tag"
         : column == columns.position ? "id"
         : column == columns.sentence ? "sentence_id"
         : column == columns.document ? "document_id"
                                      : fmt::format("column{}", column + 1);
}

}  // namespace

AddedColumns::AddedColumns(const Input& input, const Layout& layout) : layout_(layout) {
  const char separator = layout.dialect.separator;
  style_.of_texts = layout.table.row != TableLayout::Row::word;
  style_.has_header = !layout.columns.header.empty() && layout.table.declaring_line == 0;
  style_.has_references = layout.table.has_references;
  style_.is_quoted = !is_blank(separator) || layout.dialect.quoting == Quoting::anywhere;
  style_.needs_guards =
      (style_.has_header || !is_blank(separator)) && !input.office.is_sheet && !style_.of_texts;
}

AddedColumns::RowPlace AddedColumns::place_of(const Cells& cells, size_t offset) const {
  const Row row = cells.all();
  const char separator = layout_.dialect.separator;
  const bool merges = separator == ' ' || layout_.dialect.merges_separators;
  const size_t width = merges ? row.size() : layout_.columns.width;
  const auto end_of = [&](size_t column) {
    return offset + (column + 1 < row.size() ? cells.start(column + 1) - 1 : cells.row().size());
  };
  RowPlace place{end_of(width - 1), "", separator == ' ' && has(cells.row(), '\t') ? '\t' : separator};
  for (size_t column = 1; column < std::max(width, row.size()); ++column) {
    const bool is_own =
        layout_.columns.heading(column).starts_with(own_column) || cell_at(row, column).starts_with(own_cell);
    if (is_own && column < row.size()) place.own_cells.emplace_back(end_of(column - 1), end_of(column));
    if (!is_own && column >= row.size()) place.padding += separator;
  }
  return place;
}

std::vector<std::string> AddedColumns::names_for(const PieceWords& words, Style style) {
  std::vector<std::string> names;
  const std::string no_text;
  PieceWords none = words;
  none.end = none.first;
  for (const auto& list : style.of_texts ? lists_for(none, &no_text) : RecordLists())
    names.push_back(list.first);
  for (size_t index = 0; !style.of_texts && index < words.layers.size(); ++index) {
    names.push_back(words.layers[index].name);
    if (words.columns.options().confidences) names.push_back(names.back() + "_confidence");
  }
  for (std::string& name : names) std::ranges::replace_if(name.insert(0, own_column), is_blank, '_');
  return names;
}

void AddedColumns::write(const RowPlace& place, const std::vector<std::string>& values, Style style,
                         Splice& splice) {
  std::string added = place.padding;
  for (std::string value : values) {
    if (style.needs_guards && needs_guard(value, false) && !is_probability(value)) value.insert(0, "'");
    if (style.has_references) value = escaped_for_vertical(value);
    if (!style.is_quoted)
      std::ranges::replace_if(
          value, [&](char byte) { return is_blank(byte) && (byte != ' ' || place.separator == ' '); }, '_');
    added += place.separator;
    style.is_quoted ? append_cell(value, place.separator, added) : void(added += value);
  }
  for (const auto& [begin, end] : place.own_cells) {
    if (begin >= place.end) splice.insert(place.end, std::exchange(added, ""));
    splice.replace(begin, end, "");
  }
  splice.insert(place.end, added);
}

Annotate AddedColumns::for_header(RowPlace place) const {
  Style style = style_;
  style.needs_guards = false;
  return [place = std::move(place), style](const PieceWords& words, Splice& splice) {
    write(place, names_for(words, style), style, splice);
  };
}

Annotate AddedColumns::for_declaration(std::string_view line, size_t offset) const {
  std::vector<std::string> given;
  for (const std::string_view name : declared_columns_in(line)) {
    if (!name.starts_with(own_column)) given.emplace_back(name);
  }
  for (size_t column = 0; line.empty() && column < layout_.columns.width; ++column)
    given.push_back(name_of_column(layout_.columns, column));
  const bool is_vertical =
      line.empty() ? layout_.markup.present || style_.has_references : line.starts_with('<');
  return [=, style = style_, length = line.size()](const PieceWords& words, Splice& splice) {
    std::vector<std::string> names = given;
    for (std::string& name : names_for(words, style)) names.push_back(std::move(name));
    splice.replace(offset, offset + length,
                   fmt::format("{} {}{}{}", is_vertical ? vertical_declaration : plain_declaration,
                               join(names, " "), is_vertical ? " -->" : "", length == 0 ? "\n" : ""));
  };
}

Annotate AddedColumns::for_words(std::vector<RowPlace> rows) const {
  return [rows = std::move(rows), style = style_](const PieceWords& words, Splice& splice) {
    for (uint32_t word = words.first; word < words.end; ++word) {
      std::vector<std::string> values;
      for (const PieceWords::Layer& layer : words.layers) {
        values.emplace_back((*layer.values)[word].empty() ? no_value : (*layer.values)[word]);
        if (words.columns.options().confidences)
          values.push_back(fmt::format("{:.4f}", layer.values->confidences.at(word)));
      }
      write(rows.at(word - words.first), values, style, splice);
    }
  };
}

Annotate AddedColumns::for_text(RowPlace place, std::string_view text) const {
  return [place = std::move(place), own = std::string(text), style = style_](const PieceWords& words,
                                                                             Splice& splice) {
    const RecordLists lists = lists_for(words, &own);
    std::vector<std::string> values;
    for (const auto& list : lists) values.push_back(list.second);
    if (!style.has_header) values = {std::string(own_cell) + as_object(lists) + '}'};
    write(place, values, style, splice);
  };
}

}  // namespace cotag

#include "engine/formats/table/row_kinds.hpp"

#include "engine/formats/stream/format.hpp"

namespace cotag {

bool is_key_value_comment(std::string_view line) {
  const auto words = split_at_blanks(clipped(line, 80));
  return words.size() >= 2 && words[0] == "#" &&
         (is_among(words[1], "newdoc newpar") || (words.size() > 2 && words[2] == "="));
}

RowKind kind_of(Row row, std::string_view line, const TableLayout& layout, bool in_sentence) {
  const auto first = std::find_if(row.begin(), row.end(), [](std::string_view cell) { return !cell.empty(); });
  if (first == row.end()) return RowKind::gap;
  const char lead = (*first)[0];
  const bool may_be_markup = lead == '-' || lead == '#' || lead == '<' || line.starts_with("sep=");
  if (!may_be_markup || layout.holds_sentences) return RowKind::word;
  if (*first == document_mark) return RowKind::document;
  const bool spaces = layout.dialect.separator == ' ';
  const std::string_view whole = filled_cells(row) == 1 ? *first : spaces ? strip_blanks(line) : "";
  if (whole.size() > 2 && whole.front() == '<' && whole.back() == '>') {
    const std::string_view element = whole.substr(1, whole.find_first_of(" >") - 1);
    if (is_among(element, "doc DOC text")) return RowKind::document;
    if (is_among(element, "s /s p /p /doc /DOC /text")) return RowKind::gap;
    if (element == "g/") return RowKind::comment;
  }
  if (line.starts_with("sep=") && line.size() == 5) return RowKind::comment;
  if (!first->starts_with('#') || first != row.begin()) return RowKind::word;
  if (!in_sentence && is_key_value_comment(*first == "#" && !spaces ? "" : spaces ? line : *first)) {
    return has(clipped(line, 12), "newdoc") ? RowKind::document : RowKind::comment;
  }
  // Where rows are numbered, no row starts with a word.
  if (layout.position == 0 || (layout.sentence == 0 && filled_cells(row) == 1)) return RowKind::comment;
  if (in_sentence) return RowKind::word;
  const bool prose = spaces ? row.size() > 2 && row.size() != layout.width && !is_well_known_tag(row.back())
                            : has(whole, ' ') || (row.size() == 1 && has(whole, '='));
  return prose ? RowKind::comment : RowKind::word;
}

}  // namespace cotag

// Whether the first lines of a slow input are enough to judge it.
#include "engine/formats/detect/detect.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/table/row_kinds.hpp"
#include "engine/formats/terms/column_names.hpp"
#include "engine/formats/terms/tag_names.hpp"

namespace cotag {
namespace {

// Of a row with blanks between its columns. A longer line is likelier to be a sentence.
constexpr size_t most_fields_awaited = 4;

// A line that cannot be judged until the rest of its sentence, tree or table has come.
bool starts_a_record(std::string_view line) {
  const auto words = split_at_blanks(line);
  if (words.size() == 1 &&
      (is_among(words[0], "[ { ( (ROOT (TOP (S") ||
       std::count_if(line.begin(), line.end(), [](char byte) { return has(",;", byte); }) > 1))
    return true;
  for (const char separator : {',', ';', '\t'}) {
    Cells cells({separator, Quoting::anywhere});
    if (!has(line, separator) || !cells.read(line)) continue;
    if (words.size() == 1 && is_well_known_tag(cells.all().back())) return true;
    if (is_header(cells.all()) && !has(line, " , ") && !has(line, " ; ")) return true;
  }
  if (has(strip_blanks(line), '\t'))
    return words.size() <= static_cast<size_t>(std::count(line.begin(), line.end(), '\t')) + 1;
  return words[0] == document_mark || line.starts_with("<?xml") ||
         (words.size() >= 2 && words.size() <= most_fields_awaited && is_well_known_tag(words.back()));
}

}  // namespace

Wait wait_for_evidence(const Input& input) {
  constexpr size_t enough_lines = 50;
  const auto& sample = input.sample;
  const auto is_empty = [](std::string_view line) { return strip_blanks(line).empty(); };
  if (std::all_of(sample.begin(), sample.end(), is_empty)) return Wait::forever;
  if (sample.size() >= enough_lines || input.options.format == "text") return Wait::no;
  const auto first = std::find_if(sample.begin(), sample.end(), [&](std::string_view line) {
    return !is_empty(line) && !line.starts_with("# ");
  });
  const bool has_keys = std::any_of(sample.begin(), first, is_key_value_comment);
  // A comment above a table, or a sentence that starts with "#".
  if (first == sample.end()) return has_keys ? Wait::forever : Wait::briefly;
  if (first->starts_with(document_mark) && sample.end() - first <= 2) return Wait::forever;
  if (is_empty(sample.back())) return Wait::no;
  if (has_keys || starts_a_record(*first)) return Wait::forever;
  const auto words = split_at_blanks(*first, most_fields_awaited + 1);
  return words.size() <= most_fields_awaited && is_header(words) ? Wait::briefly : Wait::no;
}

}  // namespace cotag

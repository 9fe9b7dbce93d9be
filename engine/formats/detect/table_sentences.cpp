// Where the sentences of a table end, and where their text had spaces.
#include "engine/core/base/strings.hpp"
#include "engine/formats/detect/table.hpp"
#include "engine/formats/terms/column_names.hpp"
#include "engine/formats/terms/layer_names.hpp"

namespace cotag {
namespace {

// Calls visit(column, item, row) for each part of each cell beside the words, as in "NoSpaceAfter|EndOfLine".
template <class Visit>
void for_each_item(const Table& table, const Visit& visit) {
  for (size_t column = 0; column < std::min(table.columns().width, most_columns_tried); ++column) {
    if (column == table.columns().word) continue;
    for (size_t row = 0; row < table.size(); ++row) {
      for (const std::string& item : split(table.grid[column].values[row], '|')) visit(column, item, row);
    }
  }
}

CellFlag named_flag(const Table& table, std::string_view names) {
  for (size_t column = 0; column < std::min(table.columns().width, most_columns_tried); ++column) {
    const bool lemmas = table.columns().further.contains(column) &&
                        usual_kind(table.columns().further.at(column)) == kinds::rewrites;
    if (column == table.columns().word || column == table.columns().tag || lemmas) continue;
    for (const auto& counted_value : table.grid[column].counts) {
      for (const std::string& item : split(counted_value.first, '|')) {
        if (is_among(plain_name(item), names)) return {column, item};
      }
    }
  }
  return {};
}

// A value that final marks have and other words lack, as TreeTagger's SENT.
CellFlag flag_of_final_marks(const Table& table, size_t marks) {
  struct Bearers {
    size_t all = 0;
    size_t marks = 0;
  };
  std::map<std::pair<size_t, std::string>, Bearers> items;
  for_each_item(table, [&](size_t column, const std::string& item, size_t row) {
    Bearers& bearers = items[{column, item}];
    ++bearers.all;
    bearers.marks += is_final_mark(table.words().values[row]) ? 1 : 0;
  });
  for (const auto& [place, bearers] : items) {
    if (holds_letter(place.second) && !is_well_known_tag(place.second) &&
        ratio(bearers.marks, bearers.all) >= shares::most && ratio(bearers.marks, marks) >= shares::most)
      return {place.first, place.second};
  }
  return {};
}

}  // namespace

void find_sentence_ends(Table& table) {
  // Gaps that are further apart stand between documents.
  constexpr size_t longest_mean_sentence = 200;
  Layout& layout = table.layout;
  const Columns& columns = layout.columns;
  CellFlag& end = layout.table.sentence_end;
  if (columns.sentence != npos)
    return layout.because("sentence-ids",
                          fmt::format("column {} has runs of ids", columns.name(columns.sentence)));
  if (columns.position != npos && table.grid[columns.position].counts.size() < table.size()) {
    return layout.because(
        "positions", fmt::format("column {} counts from 1 in each sentence", columns.name(columns.position)));
  }
  end = named_flag(table, "endofsentence sentenceend sentend eos eosyes sentendyes");
  if (end.column == npos) {
    const bool far_apart =
        !table.input->format_named() && table.size() > (table.gaps + 1) * longest_mean_sentence;
    if (table.gaps > 0 && !far_apart) return layout.because("gaps", "blank rows or markup end the sentences");
    const auto& words = table.words().values;
    const auto marks = static_cast<size_t>(std::count_if(words.begin(), words.end(), is_final_mark));
    if (marks < table.gaps * 2 + 2 || marks * fewest_telling_rows > table.size()) return;
    table.input->note("no blank rows part the sentences, so they end at full stops and the like.");
    end = flag_of_final_marks(table, marks);
    layout.table.ends_at_final_marks = end.column == npos;
  }
  end.column == npos ? layout.because("final-marks", "nothing but punctuation shows where sentences end")
                     : layout.because("end-flag", fmt::format("{} in column {} ends a sentence",
                                                              shown(end.item), columns.name(end.column)));
}

void find_spaces(const Profile& profile, Table& table) {
  Layout& layout = table.layout;
  layout.table.no_space_after = named_flag(table, "spaceafterno nospaceafter");
  if (layout.table.no_space_after.column != npos) {
    layout.table.spaces = TableLayout::Spaces::flag;
  } else if (profile.elements.contains("g")) {
    layout.table.spaces = TableLayout::Spaces::glue;
  } else if (table.space_rows > 0) {
    layout.because("space-rows", "rows whose word is a space stand for the spaces of the text");
    // Rows of words have one only for a space that is unusual.
    const auto is_character = [](std::string_view word) { return count_characters(word) == 1; };
    if (table.words().share(is_character) >= shares::nearly_all)
      layout.table.spaces = TableLayout::Spaces::rows;
  }
}

}  // namespace cotag

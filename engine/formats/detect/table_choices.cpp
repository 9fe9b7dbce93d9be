// What is settled for the table that was chosen: its columns, the ends of its sentences, and its spaces.
#include "engine/core/base/strings.hpp"
#include "engine/formats/detect/table.hpp"
#include "engine/formats/table/cells.hpp"
#include "engine/formats/terms/column_names.hpp"
#include "engine/formats/terms/layer_names.hpp"

namespace cotag {
namespace {

[[noreturn]] void refuse_name(const Table& table, std::string_view option, const std::string& wanted) {
  table.input->refuse(table.layout.table.first_line - (table.has_header() ? 1 : 0), "no column is named {}. {}",
                      shown(wanted),
                      table.has_header() ? suggest_name(wanted, table.columns().header)
                                         : fmt::format("There is no header, so give {} a number.", option));
}

// For a --column that names none of the table's own, or that of its words.
void follow_unmatched_option(Table& table) {
  const std::string& wanted = table.input->options.column;
  Columns& columns = table.columns();
  const uint32_t line = table.layout.table.first_line;
  if (table.find_column(wanted) != npos || whole_number(wanted)) {
    table.input->refuse(line,
                        "--column {} cannot be the tags: there are {}, counted from 1, and column {} has the "
                        "words. --word-column names another.",
                        wanted, counted(columns.width, "column"), columns.word + 1);
  }
  for (size_t column = 0; column < table.tried_width(); ++column) {
    const std::string_view name = columns.heading(column);
    if (column == columns.word ||
        further_name(name, table.grid[column], table.words()) != canonical_column(wanted))
      continue;
    columns.tag = column;
    return table.layout.because("column-kind", fmt::format("column {} holds what --column names", column + 1));
  }
  // One --column serves all the files of a command, and these names may be meant for the CoNLL-U among them.
  const std::string lower = ascii_lower(wanted);
  if (!is_among(lower, "upos xpos")) refuse_name(table, "--column", wanted);
  if (table.other_tags.empty() || lower == "upos") return;
  if (table.has_header() || table.other_tags != std::vector{columns.tag + 1})
    table.input->refuse(line, "no column is named {}. Give --column a number.", shown(wanted));
  ++columns.tag;
}

std::vector<std::string> names_of(const Table& table, const std::vector<size_t>& columns) {
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const size_t column : columns) names.push_back(table.columns().name(column));
  return names;
}

void settle_words(Input& input, const Table& table) {
  const Columns& columns = table.columns();
  const uint32_t line = table.layout.table.first_line;
  const std::string& wanted = input.options.word_column;
  if (!wanted.empty() && table.find_column(wanted) == npos) {
    if (!whole_number(wanted)) refuse_name(table, "--word-column", wanted);
    input.refuse(line, "--word-column {} cannot be the words: the table has {}, counted from 1.", wanted,
                 counted(columns.width, "column"));
  }
  const std::string_view name = columns.heading(columns.word);
  if (wanted.empty() && !table.holds_sentences() &&
      (rank_as_tags(name) > 0 || (rank_as_sentence(name) > 0 && columns.width == 2))) {
    input.refuse(line - 1, "no column has the words. Name one 'word', or give --word-column.");
  }
  input.add_fact(
      fmt::format("{} in column {}", table.holds_sentences() ? "text" : "words", columns.name(columns.word)));
  if (table.other_words.empty()) return;
  input.note(fmt::format("took the words from column {}, not {}. --word-column chooses another.",
                         columns.name(columns.word), join(names_of(table, table.other_words), " or ")));
}

void settle_tags(Input& input, Table& table) {
  const Columns& columns = table.columns();
  const bool asked = !input.options.column.empty();
  // Where text is expected, the option may be meant for another file or for the output.
  if (asked && !input.expects_text() &&
      (columns.tag == npos || table.find_column(input.options.column) != columns.tag))
    follow_unmatched_option(table);
  if (columns.tag != npos) input.add_fact("tags in column " + columns.name(columns.tag));
  const std::vector<std::string> others = names_of(table, table.other_tags);
  if (others.empty() || input.expects_text()) return;
  if (columns.tag == npos) {
    input.refuse(table.layout.table.first_line, "columns {} could each be the tags. Choose one with --column.",
                 join(others, others.size() == 2 ? " and " : ", "));
  }
  if (asked) return;
  input.note(fmt::format("took the tags from column {}, not {}. --column chooses another.",
                         columns.name(columns.tag), join(others, " or ")));
}

void find_further_columns(Table& table) {
  Columns& columns = table.columns();
  const auto name_of = [&](size_t column) { return without_guard(columns.heading(column), false); };
  const std::string tag_layer = canonical_column(name_of(columns.tag));
  NameSet taken{"", is_known_layer(tag_layer) ? tag_layer : ""};
  if (!table.holds_sentences()) columns.text = table.find_column(std::string(sentence_text_column));
  const std::set<size_t> used{columns.text,     columns.word,     columns.tag,
                              columns.position, columns.sentence, columns.document};
  for (size_t column = 0; column < table.tried_width(); ++column) {
    // Beside a sentence, a cell with one value is about the whole of it.
    const bool of_words = !table.holds_sentences() || table.grid[column].holds_sentences();
    if (used.contains(column) || !of_words || (table.has_header() && name_of(column).empty())) continue;
    std::string name = further_name(name_of(column), table.grid[column], table.words());
    if (!name.empty() && taken.contains(name)) name = name_of(column);
    if (taken.insert(name).second) columns.further[column] = name;
  }
}

CellFlag named_flag(const Table& table, std::string_view names) {
  for (size_t column = 0; column < table.tried_width(); ++column) {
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
  for (size_t column = 0; column < table.tried_width(); ++column) {
    for (size_t row = 0; column != table.columns().word && row < table.size(); ++row) {
      for (const std::string& item : split(table.grid[column].values[row], '|')) {
        Bearers& bearers = items[{column, item}];
        ++bearers.all;
        bearers.marks += is_final_mark(table.words().values[row]) ? 1 : 0;
      }
    }
  }
  for (const auto& [place, bearers] : items) {
    if (holds_letter(place.second) && !is_well_known_tag(place.second) &&
        ratio(bearers.marks, bearers.all) >= shares::most && ratio(bearers.marks, marks) >= shares::most)
      return {place.first, place.second};
  }
  return {};
}

}  // namespace

std::string further_name(std::string_view name, const Column& column, const Column& words) {
  if (is_about_tagging(name)) return "";
  if (!name.empty() && !names_parts_of_speech(name)) return canonical_column(name);
  if (column.holds_universal_tags()) return "upos";
  if (!name.empty()) return column.is_numeric() || column.filled == 0 ? std::string(name) : "xpos";
  if (column.holds_spans()) return column.holds_chunks() ? "chunk" : "names";
  if (column.holds_features()) return "feats";
  if (column.holds_lemmas_of(words)) return "lemma";
  return column.share(is_part_of_speech) > shares::half ? "xpos" : "";
}

void settle_columns(Input& input, Table& table) {
  input.follows_column = input.follows_word_column = true;
  if (table.size() == 0) return;
  settle_words(input, table);
  settle_tags(input, table);
  find_further_columns(table);
  Columns& columns = table.columns();
  for (const auto& row : table.grid.rows) {
    // A header may name more columns than most rows have.
    if (columns.tag < row.size() && row.size() <= columns.width &&
        (row.size() == columns.width || table.has_header()))
      columns.usual_tags.insert(row[columns.tag]);
  }
}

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
    const auto marks = static_cast<size_t>(std::ranges::count_if(words, is_final_mark));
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

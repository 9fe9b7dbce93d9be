// Whether a sample is a table, and with which separator.
#include "engine/formats/detect/table.hpp"

#include <optional>
#include <tuple>

#include "engine/formats/table/cells.hpp"

namespace cotag {
namespace {

// Each rule gives its reason, or nothing when it does not apply.
using Why = std::string_view;

constexpr Why has_names = "a header names its columns";
constexpr Why has_sentences = "each row holds a sentence";

Table table_with(const Profile& profile, const Layout& start, char separator) {
  Table table(profile.input, start);
  find_rows(table, separator);
  find_words(table);
  find_tags(table);
  return table;
}

bool has_tags_in_cells(const Table& table) { return table.layout.table.row > TableLayout::Row::text; }

// Of the different values in the column that was weighed.
template <class Test>
double share_of_tags(const Table& table, Test test) {
  return share_of(table.grid[table.likeliest_tags()].counts,
                  [&](const auto& each) { return test(each.first); });
}

// Prose may be indented, or have a tab here and there.
Why why_tabs(const Profile& profile, const Table& table) {
  constexpr size_t most_spaces_in_a_row = 2;
  constexpr size_t widest_plain_table = 3;
  const Input& input = profile.input;
  const Columns& columns = table.columns();
  if (table.holds_sentences())
    return !input.options.line_for_line || has_tags_in_cells(table) ? has_sentences : "";
  if (table.has_header()) return has_names;
  if (!input.options.word_column.empty()) return "--word-column asks for a column";
  if (input.expects_labels() || table.tagged.evidence != Evidence::none) return table.tagged.reason;
  const bool short_cells = std::ranges::all_of(profile.lines, [](std::string_view line) {
    return line.starts_with('#') ||
           split_at_blanks(line).size() <= std::ranges::count(line, '\t') + 1 + most_spaces_in_a_row;
  });
  if (!short_cells) return "";
  // A column that is empty is only an indent.
  if (columns.word > 0 && table.size() >= fewest_telling_rows && !input.sample[0].starts_with('\t') &&
      table.regularity > shares::nearly_all)
    return "its words come after ids or offsets";
  const bool filled =
      columns.position != npos || ((columns.tag != npos || !table.other_tags.empty()) && columns.word == 0);
  const bool plain = table.size() >= fewest_telling_rows && columns.width <= widest_plain_table;
  return filled && table.regularity > shares::majority &&
                 (!input.expects_text() || plain || input.extension == "tsv")
             ? "its cells are short, and as many in each row"
             : "";
}

Why why_commas(const Table& table) {
  const Input& input = *table.input;
  const Why by_name = input.extension == "csv" ? "the file's name ends in .csv" : "";
  if (table.has_header()) {
    const bool rows_fit = table.size() > 0 ? table.coverage >= shares::half : table.layout.table.ours;
    return rows_fit ? has_names : by_name;
  }
  if (table.columns().width < 2 || table.regularity < shares::majority) return "";
  if (table.holds_sentences()) return has_tags_in_cells(table) ? has_sentences : by_name;
  if (!input.options.word_column.empty()) return "--word-column asks for a column";
  const Evidence evidence = table.tagged.evidence;
  const bool spaced_tags = share_of_tags(table, [](std::string_view tag) { return has(tag, ' '); }) > 0;
  if (evidence == Evidence::none) {
    const bool even = table.size() >= fewest_telling_rows && table.coverage > shares::nearly_all;
    return spaced_tags ? "" : input.expects_labels() && even ? table.tagged.reason : by_name;
  }
  return (!spaced_tags || evidence == Evidence::strong) && convinces(evidence, input.options.expect)
             ? table.tagged.reason
             : by_name;
}

// Sentences of one length have the shape of a table too, and in a small vocabulary words repeat as tags do.
Why why_blanks(const Profile& profile, const Table& table) {
  // Where labels are expected, a damaged table is better refused at its line than taken for text.
  constexpr double least_regular_seed = 0.75;
  constexpr double least_regular_text = 0.95;
  const Input& input = profile.input;
  const size_t width = table.columns().width;
  const Evidence evidence = table.tagged.evidence;
  if (table.holds_sentences() || width < 2) return "";
  if (table.columns().header.size() == width && evidence != Evidence::none) return has_names;
  const auto is_word = [](std::string_view tag) { return !is_well_known_tag(tag) && holds_small_letter(tag); };
  if (evidence == Evidence::strong && share_of_tags(table, is_word) <= shares::half) return table.tagged.reason;
  if (table.has_header() ||
      table.regularity < (input.expects_labels() ? least_regular_seed : least_regular_text))
    return "";
  const bool has_gaps = profile.gaps > 0;
  const bool fits = input.expects_labels() && width == 2
                        ? evidence != Evidence::none || share_of_tags(table, is_final_mark) == 0
                    : evidence == Evidence::strong
                        ? has_gaps || width == 2 || table.columns().position != npos
                        : has_gaps && evidence == Evidence::weak &&
                              (input.expects_labels() || (width == 2 && !input.expects_text()));
  return fits ? table.tagged.reason : "";
}

// Most lines of a table have the same number of fields, and those of prose do not.
bool has_even_lines(const Profile& profile) {
  constexpr size_t most_lines = 100;
  std::map<size_t, size_t> widths;
  size_t lines = 0;
  for (const std::string_view line : profile.filled_lines) {
    if (opens_comment(line) || line.starts_with(document_mark)) continue;
    ++widths[split_at_blanks(line, most_columns_tried).size()];
    if (++lines == most_lines) break;
  }
  return std::ranges::any_of(
      widths, [&](const auto& each) { return each.first > 1 && ratio(each.second, lines) >= shares::half; });
}

// Tokenized text sets its commas apart, in lines that are longer than a row would be.
bool has_prose(const Profile& profile) {
  constexpr size_t long_line = 8;
  return share_of(profile.filled_lines, [](std::string_view line) {
           return has(line, " , ") && split_at_blanks(line, long_line).size() == long_line;
         }) > shares::few;
}

// Of the commas, semicolons and bars that enough lines have, the one that gives the best table.
std::optional<Table> best_of_commas(const Profile& profile, const Layout& start, double least_share) {
  const auto merit = [](const Table& table) {
    return std::tuple(table.columns().header.size(), table.columns().width > 1, table.tagged.evidence,
                      table.coverage * table.regularity);
  };
  std::optional<Table> best;
  for (const char separator : {',', ';', '|'}) {
    if (profile.cut_by.at(separator) < least_share || (separator != ',' && profile.input.office.is_sheet))
      continue;
    Table table = table_with(profile, start, separator);
    if (!best || merit(table) > merit(*best)) best = std::move(table);
  }
  return best;
}

// A sheet with one column shows no separator, but its cells are quoted all the same.
std::optional<Table> single_column(const Profile& profile, const Layout& start, const Table& best) {
  const bool quotes = std::ranges::any_of(profile.lines, is_quoted);
  const bool several = best.has_header() || (best.columns().width > 1 && best.regularity > shares::nearly_all);
  if (best.columns().header.size() != 1 && (!quotes || several)) return std::nullopt;
  for (const char separator : {',', ';', '|'}) {
    if (Table table = table_with(profile, start, separator); table.size() > 0 && table.coverage == 0)
      return table;
  }
  return std::nullopt;
}

// For a file that the user or its name calls CSV.
std::optional<Table> sheet_of(const Profile& profile, const Layout& start) {
  std::optional<Table> best = best_of_commas(profile, start, 0);
  if (profile.input.office.is_sheet) return best;
  const bool fits = !why_commas(*best).empty();
  std::optional<Table> single;
  if (!fits || best->columns().header.size() == 1) single = single_column(profile, start, *best);
  if (!fits && !single && start.format == nullptr) return std::nullopt;
  if (single) best = std::move(single);
  // A spreadsheet may save a .csv with tabs.
  if (!best->has_header() && profile.cut_by.at('\t') > shares::nearly_all)
    return table_with(profile, start, '\t');
  return best;
}

std::optional<Table> chosen_table(const Profile& profile, const Layout& start) {
  // Tabs may stand inside the cells of a .csv, and then its header has none.
  const bool heads_csv = profile.input.extension == "csv" && !profile.filled_lines.empty() &&
                         !has(profile.filled_lines[0], '\t') && has(profile.filled_lines[0], ',');
  const bool tabs = profile.cut_by.at('\t') >= shares::half && !heads_csv;
  if (start.format != nullptr) {
    if (start.format->name == "csv") return sheet_of(profile, start);
    return table_with(profile, start, is_among(start.format->name, "tsv vrt") || tabs ? '\t' : ' ');
  }
  std::optional<Table> table;
  const auto choose = [&](std::string_view format, std::string_view rule, std::string_view shape, Why why) {
    if (!why.empty()) choose_format(table->layout, format, rule, fmt::format("{}, and {}", shape, why));
    return !why.empty();
  };
  if (tabs && (table = table_with(profile, start, '\t')) &&
      choose("tsv", "tabs", "most lines have a tab", why_tabs(profile, *table)))
    return table;
  if (profile.input.extension == "csv") {
    if ((table = sheet_of(profile, start)) &&
        choose("csv", "commas", "its lines are rows", "the file's name ends in .csv"))
      return table;
  } else if (!has_prose(profile) && (table = best_of_commas(profile, start, shares::half)) &&
             choose("csv", "commas", "most lines have the same separator", why_commas(*table))) {
    return table;
  }
  if (has_even_lines(profile) && (table = table_with(profile, start, ' ')) &&
      choose("conll", "blanks", "most lines have as many fields", why_blanks(profile, *table)))
    return table;
  return std::nullopt;
}

void settle_sentence_rows(const Input& input, Table& table) {
  TableLayout::Row& row = table.layout.table.row;
  const auto is_list = [](std::string_view cell) { return parse_list(cell).has_value(); };
  if (input.expects_text()) {
    table.columns().tag = npos;
    if (row == TableLayout::Row::marked_text) row = TableLayout::Row::text;
  }
  if (row == TableLayout::Row::text && (table.columns().tag != npos || table.words().share(is_list) == 1))
    row = TableLayout::Row::lists;
  if (row == TableLayout::Row::text)
    choose_tokenization(input, table.words().values, !input.options.gives_back.empty(), table.layout);
}

}  // namespace

bool lay_out_table(const Profile& profile, Layout& layout) {
  // Fewer rows may lack even the common tags.
  constexpr size_t rows_to_show_usual_tags = 50;
  std::optional<Table> table = chosen_table(profile, layout);
  if (!table) return false;
  Input& input = profile.input;
  const char separator = table->layout.dialect.separator;
  if (table->layout.format->name == "csv")
    input.add_fact("separated by " + (separator == '\t' ? "tabs" : shown({&separator, 1})));
  if (table->layout.format->name == "conll" && input.expects_text() && !input.format_named())
    input.note("read as columns of words and tags. --format text makes each line a sentence.");
  settle_columns(input, *table);
  if (table->has_header()) input.add_fact("a header");
  if (table->doubted_line > 0)
    input.flaw(table->doubted_line,
               "this row is taken for a heading, and skipped. If it is a word, mend its tag.");
  if (table->holds_sentences()) {
    settle_sentence_rows(input, *table);
  } else {
    find_sentence_ends(*table);
    find_spaces(profile, *table);
  }
  TableLayout& rows = table->layout.table;
  rows.knows_tags = table->size() >= rows_to_show_usual_tags;
  rows.doubles_quotes =
      table->layout.dialect.quoting == Quoting::none && !input.format_named() &&
      table->words().share([](std::string_view word) { return has(word, '"') && !is_quoted(word); }) == 0;
  rows.has_references = separator == '\t' && (profile.markup.present || table->layout.format->name == "vrt");
  if (rows.ours) {
    rows.to_label = table->find_column("to_label");
    rows.drawn = table->find_column("drawn");
  }
  layout = std::move(table->layout);
  return true;
}

}  // namespace cotag

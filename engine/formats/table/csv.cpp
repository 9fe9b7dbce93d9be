// A word in each row, with commas, semicolons or bars between the columns.
#include "engine/formats/table/table.hpp"

namespace cotag {
namespace {

TableLayout best_layout(const Input& input, double least_share) {
  TableLayout best;
  const auto merit = [](const TableLayout& layout) {
    return std::tuple(layout.header.size(), layout.width > 1, layout.evidence,
                      layout.coverage * layout.regularity);
  };
  for (const char separator : {',', ';', '|'}) {
    if (share_of_lines_with(input, separator) < least_share) continue;
    TableLayout layout = find_layout(input, separator);
    if (best.dialect.separator == '\t' || merit(layout) > merit(best)) best = std::move(layout);
  }
  return best;
}

bool has_prose(const Input& input) {
  const auto lines = std::span(input.sample).first(std::min<size_t>(input.sample.size(), 50));
  const auto is_prose = [](std::string_view line) {
    return has(line, " , ") && split_at_blanks(line, 8).size() == 8;
  };
  return std::count_if(lines.begin(), lines.end(), is_prose) * 5 > std::ssize(lines);
}

bool is_table(const Input& input, const TableLayout& layout) {
  const bool by_name = input.extension == "csv";
  if (!layout.header.empty())
    return by_name || (layout.rows > 0 && layout.coverage >= 0.5) || (layout.rows == 0 && layout.ours);
  if (layout.width < 2 || layout.regularity < 0.6) return false;
  if (layout.holds_sentences) return by_name || layout.lists_tags;
  if (!input.options.word_column.empty()) return true;
  const bool spaced_tags = std::any_of(layout.usual_tags.begin(), layout.usual_tags.end(),
                                       [](const std::string& tag) { return has(tag, ' '); });
  if (layout.evidence == Evidence::none)
    return !spaced_tags && (by_name || (input.expects_labels() && layout.rows > 2 && layout.coverage > 0.9));
  return by_name || ((!spaced_tags || layout.evidence == Evidence::strong) &&
                     convinces(layout.evidence, input.options.expect));
}

// A sheet with one column shows no separator, but its cells are quoted all the same.
std::optional<TableLayout> single_column(const Input& input, const TableLayout& best) {
  const bool lone_name = best.header.size() == 1;
  const bool quotes = std::any_of(input.sample.begin(), input.sample.end(), is_quoted);
  if (!lone_name && (!quotes || (best.width > 1 && best.regularity > 0.9) || !best.header.empty()))
    return std::nullopt;
  for (const char separator : {',', ';', '|'}) {
    if (TableLayout layout = find_layout(input, separator); layout.rows > 0 && layout.coverage == 0)
      return layout;
  }
  return std::nullopt;
}

bool recognize_csv(const Input& input) {
  if (input.extension != "csv") return !has_prose(input) && is_table(input, best_layout(input, 0.5));
  const TableLayout layout = best_layout(input, 0);
  return is_table(input, layout) || single_column(input, layout);
}

std::unique_ptr<Parser> make_csv_parser(Input& input, const Layout& /*layout*/, Builder& builder) {
  TableLayout layout = best_layout(input, 0);
  if (layout.header.size() == 1 || !is_table(input, layout))
    layout = single_column(input, layout).value_or(layout);
  // A spreadsheet may save a .csv with tabs.
  if (layout.header.empty() && share_of_lines_with(input, '\t') > 0.9) layout = find_layout(input, '\t');
  input.add_fact("separated by " +
                 (layout.dialect.separator == '\t' ? "tabs" : shown({&layout.dialect.separator, 1})));
  return make_table_parser(input, builder, std::move(layout));
}

}  // namespace

bool looks_like_csv(const Input& input) { return recognize_csv(input); }

extern const Format csv_format{"csv", "", "csv", "CSV", nullptr, make_csv_parser, make_csv_writer, true};

}  // namespace cotag

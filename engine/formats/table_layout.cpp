#include "engine/formats/table_layout.hpp"

#include <map>

#include "engine/base/strings.hpp"
#include "engine/corpus/span_schemes.hpp"
#include "engine/formats/column_names.hpp"
#include "engine/formats/format.hpp"
#include "engine/formats/table_columns.hpp"

namespace cotag {
namespace {

constexpr size_t most_title_rows = 10;

size_t filled_cells(Row row) {
  return static_cast<size_t>(
      std::count_if(row.begin(), row.end(), [](std::string_view cell) { return !cell.empty(); }));
}

bool is_key_value_comment(std::string_view line) {
  const auto words = split_at_blanks(clipped(line, 80));
  return words.size() >= 2 && words[0] == "#" &&
         (is_among(words[1], "newdoc newpar") || (words.size() > 2 && words[2] == "="));
}

template <class Names>
size_t best_named(const Names& names, int (*rank)(std::string_view)) {
  const auto best = std::max_element(names.begin(), names.end(), [rank](const auto& one, const auto& other) {
    return rank(one) < rank(other);
  });
  return best != names.end() && rank(*best) > 0 ? static_cast<size_t>(best - names.begin()) : npos;
}

class LayoutFinder {
 public:
  LayoutFinder(const Input& input, char separator) : input_(input) {
    layout_.dialect = {separator, quoting_of(input.sample, separator, false)};
    find_header();
    const bool has_header = !layout_.header.empty();
    layout_.dialect.quoting =
        layout_.ours ? Quoting::anywhere : quoting_of(input.sample, separator, has_header);
    read_rows();
    if (separator == '\t' && !has_header && is_aligned_with_tabs()) {
      layout_.dialect.merges_separators = true;
      read_rows();
    }
    if (layout_.header.empty() && !input.format_named()) skip_title();
    if (layout_.header.empty() && !input.format_named()) guess_header();
    // R leaves the column of row names out of the header.
    if (has_header && layout_.header.size() + 1 == layout_.width && counts_up(table_.column(0)))
      layout_.header.emplace(layout_.header.begin());
    if (!layout_.header.empty()) layout_.width = std::max(layout_.width, layout_.header.size());
    assign_columns();
    weigh();
  }

  Layout take() { return std::move(layout_); }

 private:
  // Rows above a header are a title when they have fewer cells than it has.
  void find_header() {
    Cells cells(layout_.dialect);
    size_t widest = 0;
    for (size_t index = 0, seen = 0; index < input_.sample.size() && seen < most_title_rows; ++index) {
      const std::string_view line = input_.sample[index];
      if (!cells.read(line) || filled_cells(cells.all()) == 0) continue;
      const Row row = cells.all();
      const size_t filled = filled_cells(row);
      const bool named = filled > 1 && std::any_of(row.begin(), row.end(), [&](std::string_view cell) {
                           return is_named(cell, input_.options.column) && !is_digit(cell[0]);
                         });
      const bool lone_text =
          filled == 1 && seen == 0 && input_.extension == "csv" && best_named(row, rank_as_words) != npos;
      const bool under_title =
          filled > widest ||
          (widest > 0 && strip_blanks(input_.sample[index - 1]).find_first_not_of(",;\t") == npos &&
           seen <= 2 && filled > 2);
      if (under_title &&
          (is_header(row) || (named && (seen == 0 || best_named(row, rank_as_words) != npos)) || lone_text)) {
        layout_.header.assign(row.begin(), row.end());
        layout_.first_line = static_cast<uint32_t>(index + 2);
        layout_.ours = std::find(row.begin(), row.end(), word_number_column) != row.end();
        return;
      }
      ++seen;
      if (!line.starts_with("# "))
        widest = std::max(widest, layout_.dialect.separator == ' ' ? std::min<size_t>(filled, 2) : filled);
    }
  }

  void read_rows() {
    table_ = {};
    Cells cells(layout_.dialect);
    bool in_sentence = false;
    std::map<size_t, size_t> widths;
    for (size_t index = layout_.first_line - 1; index < input_.sample.size(); ++index) {
      if (!cells.read(input_.sample[index])) continue;
      const RowKind kind = kind_of(cells.all(), input_.sample[index], layout_, in_sentence);
      in_sentence = kind == RowKind::word;
      if (!in_sentence) continue;
      if (table_.rows.empty()) first_row_line_ = static_cast<uint32_t>(index + 1);
      table_.rows.emplace_back(cells.all().begin(), cells.all().end());
      ++widths[cells.all().size()];
    }
    size_t most = 0;
    for (const auto& [width, count] : widths) {
      // On a tie, a row without a tag is the odd one.
      if (count < most || (count == most && layout_.width > 1)) continue;
      most = count;
      layout_.width = width;
    }
    const auto rows = static_cast<double>(std::max<size_t>(table_.rows.size(), 1));
    layout_.rows = table_.rows.size();
    layout_.regularity = static_cast<double>(most) / rows;
    layout_.coverage = static_cast<double>(layout_.rows - widths[1]) / rows;
  }

  // Rows differ in their empty cells, but not in how many they fill.
  bool is_aligned_with_tabs() const {
    std::set<size_t> filled;
    std::set<size_t> last_filled;
    for (const auto& row : table_.rows) {
      const auto is_filled = [](const std::string& cell) { return !cell.empty(); };
      filled.insert(static_cast<size_t>(std::count_if(row.begin(), row.end(), is_filled)));
      last_filled.insert(static_cast<size_t>(row.rend() - std::find_if(row.rbegin(), row.rend(), is_filled)));
    }
    return filled.size() == 1 && last_filled.size() > 1;
  }

  // Without a header, a title is a phrase alone in the first row, with a gap after it.
  void skip_title() {
    if (table_.rows.size() < 3 || first_row_line_ >= input_.sample.size() || layout_.dialect.separator == ' ')
      return;
    const std::vector<std::string_view> first(table_.rows[0].begin(), table_.rows[0].end());
    const bool gap = input_.sample[first_row_line_].find_first_not_of(" \t,;") == npos;
    if (!gap || filled_cells(first) > 1 || !has(first[0], ' ') ||
        is_well_known_tag(split_at_blanks(first[0]).back()))
      return;
    layout_.guessed_line = first_row_line_;
    layout_.first_line = first_row_line_ + 1;
    read_rows();
  }

  // Names that are not known still stand out as the only lower case in a column of capitals.
  void guess_header() {
    if (table_.rows.size() < 4 || table_.rows[0].size() != layout_.width || layout_.width < 2) return;
    const std::vector<std::string> first = table_.rows[0];
    for (size_t column = 1; column < layout_.width; ++column) {
      const std::string name = lower_case(first[column]);
      const auto values = table_.column(column);
      const auto is_other_case = [&](std::string_view value) {
        return has_any(value, is_lower) || edit_distance(ascii_lower(value), name) <= 1;
      };
      if (name.size() < 4 || !has_any(first[column], is_lower) ||
          std::any_of(values.begin() + 1, values.end(), is_other_case))
        continue;
      if (std::count_if(values.begin(), values.end(), is_well_known_tag) * 2 < std::ssize(values) ||
          parse_span_tag(first[column]))
        continue;
      layout_.header = first;
      layout_.guessed_line = first_row_line_;
      layout_.first_line = first_row_line_ + 1;
      return read_rows();
    }
  }

  void assign_columns() {
    const auto& names = layout_.header;
    layout_.word = best_named(names, rank_as_words);
    layout_.sentence = best_named(names, rank_as_sentence);
    if (layout_.word == npos && layout_.sentence != npos && holds_sentences(table_.column(layout_.sentence)))
      std::swap(layout_.word, layout_.sentence);
    if (layout_.sentence != npos && is_unfilled(table_.column(layout_.sentence))) layout_.sentence = npos;
    layout_.ignores_gaps = layout_.sentence != npos;
    if (layout_.word == npos) {
      find_leading_columns(table_, input_.format_named(), layout_);
    } else {
      layout_.document = best_named(names, rank_as_document);
      const size_t number = best_named(names, rank_as_position);
      if (number != npos && (layout_.ours || counts_up(table_.column(number)))) layout_.position = number;
      if (number != npos && layout_.position == npos && layout_.sentence == npos &&
          has_runs(table_.column(number)))
        layout_.sentence = number;
      for (size_t column = 0; column < layout_.word && layout_.sentence == npos; ++column) {
        if (column != layout_.document && column != layout_.position && has_runs(table_.column(column)))
          layout_.sentence = column;
      }
      layout_.holds_sentences = !layout_.ours && holds_sentences(table_.column(layout_.word));
    }
    layout_.tag = best_named(names, rank_as_tags);
    if (layout_.tag == npos) return find_tag_column(table_, input_.format_named(), layout_);
    // "pos" may be a position, and a column may be yet to be filled in.
    if (!layout_.ours && (counts_up(table_.column(layout_.tag)) || is_unfilled(table_.column(layout_.tag))))
      prefer_other_named_tags();
    for (size_t column = 0; column < names.size() && !layout_.ours; ++column) {
      if (column != layout_.tag && rank_as_tags(names[column]) > 0 && !is_unfilled(table_.column(column)))
        layout_.other_tags.push_back(column);
    }
  }

  void prefer_other_named_tags() {
    std::vector<std::string> names = layout_.header;
    names[layout_.tag].clear();
    const size_t other = best_named(names, rank_as_tags);
    if (other != npos && !is_unfilled(table_.column(other))) layout_.tag = other;
  }

  void weigh() {
    const auto words = table_.column(layout_.word);
    if (layout_.holds_sentences) layout_.first_texts.assign(words.begin(), words.end());
    const size_t column =
        layout_.tag != npos || layout_.other_tags.empty() ? layout_.tag : layout_.other_tags[0];
    if (column == npos) return;
    layout_.evidence = weigh_tags(words, table_.column(column));
    for (const auto& row : table_.rows) {
      if (row.size() == layout_.width && column < row.size()) layout_.usual_tags.insert(row[column]);
    }
  }

  const Input& input_;
  Layout layout_;
  Table table_;
  uint32_t first_row_line_ = 0;
};

size_t column_asked_for(const Input& input, const Layout& layout) {
  const std::string& wanted = input.options.column;
  if (has_only(wanted, is_digit)) {
    const double number = parse_number(wanted).value_or(0);
    if (number < 1 || number > static_cast<double>(layout.width) ||
        static_cast<size_t>(number) == layout.word + 1) {
      input.refuse(layout.first_line,
                   "--column {} cannot be the tags: there are {}, counted from 1, and column {} has the words.",
                   wanted, counted(layout.width, "column"), layout.word + 1);
    }
    return static_cast<size_t>(number) - 1;
  }
  const auto named = std::find_if(layout.header.begin(), layout.header.end(),
                                  [&](const std::string& name) { return is_named(name, wanted); });
  if (named != layout.header.end()) return static_cast<size_t>(named - layout.header.begin());
  const bool is_upos = ascii_lower(wanted) == "upos";
  if (!is_upos && ascii_lower(wanted) != "xpos") {
    input.refuse(layout.first_line - (layout.header.empty() ? 0 : 1), "no column is named {}. {}",
                 shown(wanted),
                 layout.header.empty() ? "There is no header, so give --column a number."
                                       : suggest_name(wanted, layout.header));
  }
  // One --column serves all the files of a command, and these names may be meant for the CoNLL-U among them.
  if (layout.other_tags.empty() || is_upos) return layout.tag;
  if (layout.header.empty() && layout.other_tags.size() == 1 && layout.other_tags[0] == layout.tag + 1)
    return layout.other_tags[0];
  input.refuse(layout.first_line, "no column is named {}. Give --column a number.", shown(wanted));
}

}  // namespace

std::string Layout::column_name(size_t column) const {
  return column < header.size() && !header[column].empty() ? shown(header[column]) : std::to_string(column + 1);
}

bool is_header(Row row) {
  if (filled_cells(row) < 2 || row.size() > 256) return false;
  const size_t words = best_named(row, rank_as_words);
  const bool names_tags = best_named(row, rank_as_tags) != npos;
  const bool names_sentences = best_named(row, rank_as_sentence) != npos;
  if (words == npos) return names_tags && names_sentences;
  return names_tags || names_sentences || best_named(row, rank_as_document) != npos ||
         std::any_of(row.begin(), row.end(),
                     [](std::string_view cell) { return cell == "id" || cell == "Id"; });
}

RowKind kind_of(Row row, std::string_view line, const Layout& layout, bool in_sentence) {
  const auto first = std::find_if(row.begin(), row.end(), [](std::string_view cell) { return !cell.empty(); });
  if (first == row.end()) return RowKind::gap;
  if (!has("-#<s", (*first)[0]) || layout.holds_sentences) return RowKind::word;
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

Layout find_layout(const Input& input, char separator) { return LayoutFinder(input, separator).take(); }

void settle_tag_column(Input& input, Layout& layout) {
  if (layout.rows == 0) return;
  if (layout.word < layout.header.size() && !layout.holds_sentences &&
      (rank_as_tags(layout.header[layout.word]) > 0 ||
       (rank_as_sentence(layout.header[layout.word]) > 0 && layout.width == 2))) {
    input.refuse(layout.first_line - 1, "no column has the words. Name one 'word'.");
  }
  if (!input.options.column.empty()) {
    try {
      layout.tag = column_asked_for(input, layout);
    } catch (const Error&) {
      // The option may be meant for another file, and this one's tags are not needed.
      if (!input.expects_text()) throw;
    }
  }
  std::vector<std::string> others;
  for (const size_t column : layout.other_tags) others.push_back(layout.column_name(column));
  if (layout.tag != npos) input.add_fact("tags in column " + layout.column_name(layout.tag));
  if (others.empty() || input.expects_text()) return;
  if (layout.tag == npos)
    input.refuse(layout.first_line, "columns {} could each be the tags. Choose one with --column.",
                 others.size() == 2 ? join(others, " and ") : join(others, ", "));
  if (input.options.column.empty()) {
    input.note(fmt::format("took the tags from column {}, not {}. --column chooses another.",
                           layout.column_name(layout.tag), join(others, " or ")));
  }
}

}  // namespace cotag

#include "engine/formats/detect/table_layout.hpp"

#include <map>

#include "engine/base/strings.hpp"
#include "engine/formats/detect/table_columns.hpp"
#include "engine/formats/table/row_kinds.hpp"
#include "engine/formats/terms/column_names.hpp"
#include "engine/text/encoding_guess.hpp"

namespace cotag {
namespace {

constexpr size_t most_title_rows = 10;

// Other tools number their words too, so one name proves nothing.
bool is_our_header(Row row) {
  const auto names = [&](std::string_view name) {
    return std::any_of(row.begin(), row.end(), [&](std::string_view cell) { return is_named(cell, name); });
  };
  return names(word_number_column) && (names("sentence_id") || names("to_label"));
}

// Some spreadsheets drop the guards, and then an apostrophe that is left is the word's own.
bool keeps_guards(Column words) {
  size_t guarded = 0;
  size_t bare = 0;
  for (const std::string_view word : words) {
    if (needs_guard(word, true)) ++(without_guard(word, true) == word ? bare : guarded);
  }
  return bare < 3 || bare <= guarded;
}

// A few words may have been typed in afterwards.
bool are_garbled(Column words) {
  size_t foreign = 0;
  size_t garbled = 0;
  for (const std::string_view word : words) {
    foreign += has_any(word, is_beyond_ascii) ? 1 : 0;
    garbled += ungarbled(word) ? 1 : 0;
  }
  return garbled * 5 > foreign * 4;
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
    assign_words();
    assign_tags();
    weigh();
  }

  TableLayout take() { return std::move(layout_); }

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
      const bool named =
          filled > 1 && std::any_of(row.begin(), row.end(), [&](std::string_view cell) {
            return (is_named(cell, input_.options.column) || is_named(cell, input_.options.word_column)) &&
                   !is_digit(cell[0]);
          });
      // A lone name is the header unless it proves to be the title of one.
      if (filled == 1 && seen == 0 && input_.extension == "csv" &&
          (best_named(row, rank_as_words) != npos || best_named(row, rank_as_sentence) != npos))
        take_header(row, index);
      const bool under_title =
          filled > widest ||
          (widest > 0 && strip_blanks(input_.sample[index - 1]).find_first_not_of(",;\t") == npos &&
           seen <= 2 && filled > 2);
      if (under_title && (is_header(row) || (named && (seen == 0 || best_named(row, rank_as_words) != npos))))
        return take_header(row, index);
      ++seen;
      if (!line.starts_with("# "))
        widest = std::max(widest, layout_.dialect.separator == ' ' ? std::min<size_t>(filled, 2) : filled);
    }
  }

  void take_header(Row row, size_t index) {
    layout_.header.assign(row.begin(), row.end());
    layout_.first_line = static_cast<uint32_t>(index + 2);
    layout_.ours = is_our_header(row);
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
    commonest_width_ = layout_.width;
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

  // Of several columns that are named as words, one may hold their numbers.
  void find_named_words() {
    std::vector<std::string> names = layout_.header;
    std::vector<size_t> rivals;
    for (size_t column = 0; column < names.size(); ++column) {
      if (rank_as_words(names[column]) > rank_of_text) rivals.push_back(column);
    }
    const auto has_words = [&](size_t column) {
      const auto values = table_.column(column);
      return !counts_up(values) && !is_unfilled(values);
    };
    const bool choice = rivals.size() > 1 && std::any_of(rivals.begin(), rivals.end(), has_words);
    for (const size_t column : choice ? rivals : std::vector<size_t>())
      has_words(column) ? layout_.other_words.push_back(column) : names[column].clear();
    layout_.word = best_named(names, rank_as_words);
    std::erase(layout_.other_words, layout_.word);
  }

  // The columns that number the words, sentences and documents, when that of the words is known.
  void assign_numbers() {
    const auto& names = layout_.header;
    layout_.document = best_named(names, rank_as_document);
    const size_t number = best_named(names, rank_as_position);
    if (number != npos && (layout_.ours || counts_up(table_.column(number)))) layout_.position = number;
    if (number != npos && layout_.position == npos && layout_.sentence == npos &&
        has_runs(table_.column(number)))
      layout_.sentence = number;
    for (size_t column = 0; column < layout_.word; ++column) {
      if (column == layout_.document || column == layout_.position) continue;
      if (names.empty() && counts_up(table_.column(column))) {
        layout_.position = column;
      } else if ((layout_.sentence == npos || names.empty()) && has_runs(table_.column(column))) {
        if (layout_.sentence != npos) layout_.document = layout_.sentence;
        layout_.sentence = column;
      }
    }
  }

  void assign_words() {
    layout_.word = layout_.find_column(input_.options.word_column);
    if (layout_.word == npos) find_named_words();
    layout_.sentence = best_named(layout_.header, rank_as_sentence);
    if (layout_.word == npos && layout_.sentence != npos &&
        (layout_.width == 1 || holds_sentences(table_.column(layout_.sentence))))
      layout_.word = layout_.sentence;
    const bool named_sentences = layout_.word != npos && layout_.word == layout_.sentence;
    if (named_sentences || (layout_.sentence != npos && is_unfilled(table_.column(layout_.sentence))))
      layout_.sentence = npos;
    layout_.ignores_gaps = layout_.sentence != npos;
    if (layout_.word == npos) return find_leading_columns(table_, input_, layout_);
    assign_numbers();
    const auto words = table_.column(layout_.word);
    layout_.holds_sentences = !layout_.ours && (named_sentences || holds_sentences(words));
    layout_.guarded = layout_.ours && keeps_guards(words);
    // A sheet that still has its mark was opened rightly, so such words came from the user's own text.
    layout_.garbled = layout_.ours && !input_.marked && input_.options.encoding.empty() && are_garbled(words);
  }

  void assign_tags() {
    std::vector<std::string> names = layout_.header;
    if (layout_.word < names.size()) names[layout_.word].clear();
    layout_.tag = best_named(names, rank_as_tags);
    if (!layout_.ours) find_lists_of_tags(table_, input_, layout_);
    if (layout_.tag == npos) return find_tag_column(table_, input_, layout_);
    // "pos" may be a position, and a column may be yet to be filled in.
    if (!layout_.ours && (counts_up(table_.column(layout_.tag)) || is_unfilled(table_.column(layout_.tag))))
      prefer_other_named_tags();
    for (size_t column = 0; column < names.size() && !layout_.ours; ++column) {
      const std::string name = ascii_lower(names[column]);
      const bool names_tags = rank_as_tags(name) > 0 || name.ends_with("_tag") || name.ends_with(" tag");
      if (column != layout_.tag && names_tags && !names_guesses(name) && !is_unfilled(table_.column(column)))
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
    layout_.has_bare_quotes = std::any_of(
        words.begin(), words.end(), [](std::string_view word) { return has(word, '"') && !is_quoted(word); });
    const size_t column = column_to_weigh();
    if (column == npos) return;
    layout_.evidence = weigh_tags(words, table_.column(column));
    for (const auto& row : table_.rows) {
      if ((row.size() == layout_.width || row.size() == commonest_width_) && column < row.size())
        layout_.usual_tags.insert(row[column]);
    }
  }

  // Guesses are no tags, but show just as well that this is a table.
  size_t column_to_weigh() const {
    if (const size_t asked = layout_.find_column(input_.options.column); asked != npos && asked != layout_.word)
      return asked;
    if (layout_.tag != npos) return layout_.tag;
    if (!layout_.other_tags.empty()) return layout_.other_tags[0];
    return best_named(layout_.header, [](std::string_view name) { return names_guesses(name) ? 1 : 0; });
  }

  const Input& input_;
  TableLayout layout_;
  Table table_;
  uint32_t first_row_line_ = 0;
  size_t commonest_width_ = 0;  // a header may name more columns
};

}  // namespace

std::string TableLayout::column_name(size_t column) const {
  const bool named = column < header.size() && !header[column].empty() &&
                     std::count(header.begin(), header.end(), header[column]) == 1;
  return named ? shown(header[column]) : std::to_string(column + 1);
}

size_t TableLayout::find_column(const std::string& wanted) const {
  if (has_only(wanted, is_digit)) {
    const double number = parse_number(wanted).value_or(0);
    return number >= 1 && number <= static_cast<double>(width) ? static_cast<size_t>(number) - 1 : npos;
  }
  const auto named = std::find_if(header.begin(), header.end(),
                                  [&](const std::string& name) { return is_named(name, wanted); });
  return named == header.end() ? npos : static_cast<size_t>(named - header.begin());
}

TableLayout find_layout(const Input& input, char separator) { return LayoutFinder(input, separator).take(); }

}  // namespace cotag

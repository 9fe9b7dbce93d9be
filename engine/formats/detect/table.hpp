// A sample taken for a table: what the values in a column say about its purpose, and the steps that find its
// layout.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/text/look.hpp"
#include "engine/formats/detect/profile.hpp"
#include "engine/formats/terms/tag_names.hpp"

namespace cotag {

// Strong evidence overrules a caller who expects text. Weak evidence is enough when nothing is expected.
enum class Evidence { none, weak, strong };

// For an input that has the shape of a labelled format.
inline bool convinces(Evidence evidence, Expect expect) {
  return expect == Expect::labelled || evidence >= (expect == Expect::text ? Evidence::strong : Evidence::weak);
}

struct TagEvidence {
  Evidence evidence = Evidence::none;
  std::string_view reason = "labels are expected";
};

struct Column {
  explicit Column(std::vector<std::string_view> all);

  size_t size() const { return values.size(); }
  // Of the values that are filled in; 0 when none is.
  template <class Test>
  double share(const Test& test) const {
    size_t passing = 0;
    for (const auto& [value, count] : counts) passing += test(value) ? count : 0;
    return ratio(passing, filled);
  }

  bool is_numeric() const;
  // 1, 2, 3, 1, 2: the numbers of words or of rows.
  bool counts_up() const;
  // 1, 1, 1, 2, 2, or the same with only the first of each filled in: the ids of sentences or documents.
  bool has_runs() const;
  // Such as the name of a source or a speaker. Words do not repeat for rows on end.
  bool is_steady() const;
  // As the titles beside sentences.
  bool has_few_runs() const;
  // Such as "1-2", "s1_w2" and offsets.
  bool holds_ids() const;
  bool holds_sentences() const;
  bool holds_spans() const;
  bool holds_chunks() const;
  bool holds_universal_tags() const { return share(is_universal_tag) > shares::nearly_all; }
  bool holds_features() const;
  bool holds_lemmas_of(const Column& words) const;
  bool could_be_tags_of(const Column& words) const;
  // Whether these look like the tags of the words beside them.
  TagEvidence weigh_as_tags_of(const Column& words) const;

  std::vector<std::string_view> values;
  std::map<std::string_view, size_t> counts;  // without placeholders
  size_t filled = 0;
};

// The rows of a sample. Each column is profiled when it is first asked for, after which no row is added.
class Grid {
 public:
  // With an empty value for each row that is too short.
  const Column& operator[](size_t index) const;
  void add_pair(std::string_view one, std::string_view other) {
    rows.push_back({std::string(one), std::string(other)});
  }

  std::vector<std::vector<std::string>> rows;

 private:
  mutable std::map<size_t, std::unique_ptr<Column>> columns_;
};

// Tags and words stand early in a row, and looking further would only cost time.
inline constexpr size_t most_columns_tried = 64;

// Tokens such as word|lemma|TAG make one too, a token a row.
struct Table {
  Table(const Input& sampled, Layout start) : input(&sampled), layout(std::move(start)) {}

  Columns& columns() { return layout.columns; }
  const Columns& columns() const { return layout.columns; }
  const Column& words() const { return grid[layout.columns.word]; }
  size_t size() const { return grid.rows.size(); }
  size_t tried_width() const { return std::min(layout.columns.width, most_columns_tried); }
  size_t likeliest_tags() const {
    return columns().tag != npos || other_tags.empty() ? columns().tag : other_tags[0];
  }
  bool has_header() const { return !layout.columns.header.empty(); }
  bool holds_sentences() const { return layout.table.row != TableLayout::Row::word; }
  // As --column or --word-column gives it: a number from 1, or a name in the header.
  size_t find_column(const std::string& wanted) const;

  const Input* input;
  Layout layout;
  Grid grid;
  size_t gaps = 0;                  // that end a sentence
  size_t space_rows = 0;            // which are not in the grid
  uint32_t doubted_line = 0;        // of a row that may be a word, and was taken for a title or the header
  double regularity = 0;            // the share of rows that have the usual width
  double coverage = 0;              // the share of rows that have more than one cell
  std::vector<size_t> other_words;  // further columns that are named as words
  std::vector<size_t> other_tags;   // further columns that could be the tags
  TagEvidence tagged;
};

// The steps, in their order. None refuses: a sample that is no table gets poor figures.
void find_rows(Table& table, char separator);
void find_words(Table& table);
void find_tags(Table& table);

// For the table that was chosen: follows the options, says which columns were taken, refuses a choice that is
// open, and names the further columns.
void settle_columns(Input& input, Table& table);
void find_sentence_ends(Table& table);
void find_spaces(const Profile& profile, Table& table);

// What a passage calls a further column with this name, which may be empty; empty for one that is not kept.
std::string further_name(std::string_view name, const Column& column, const Column& words);

}  // namespace cotag

// Which column of a table has the tags.
#include <array>

#include "engine/formats/detect/table.hpp"
#include "engine/formats/table/cells.hpp"
#include "engine/formats/terms/column_names.hpp"

namespace cotag {
namespace {

struct TagRule {
  std::string_view name;
  std::string_view holds;
  bool (*applies)(const Column& column);
};

bool holds_names(const Column& column) { return column.holds_spans() && !column.holds_chunks(); }

// The first that any column passes decides.
constexpr std::array<TagRule, 6> tag_rules{{
    {"names", "the spans of names",
     [](const Column& column) { return holds_names(column) && column.counts.size() > 1; }},
    {"no-names", "the tags of spans", holds_names},
    {"chunks", "the spans of chunks", [](const Column& column) { return column.holds_chunks(); }},
    {"universal-tags", "universal parts of speech",
     [](const Column& column) { return column.holds_universal_tags(); }},
    {"well-known-tags", "well-known tags",
     [](const Column& column) { return column.share(is_well_known_tag) > shares::half; }},
    {"closed-class", "a few values that are not numbers, lemmas or features",
     [](const Column& /*column*/) { return true; }},
}};

void take_tags(Table& table, size_t column, std::string_view rule, std::string_view what) {
  table.columns().tag = column;
  table.layout.because(rule, fmt::format("column {} {}", table.columns().name(column), what));
}

// Such as [{"start": 0, ...}] and [(0, 3, 'PER')].
bool holds_offsets(const Column& column) {
  return column.share([](std::string_view cell) {
    return cell == "[]" || (cell.size() > 2 && has("[{", cell[0]) && cell.find_first_of("[{(", 1) != npos &&
                            has("]}", cell.back()) && holds_digit(cell));
  }) > shares::half &&
         column.counts.size() > (column.counts.contains("[]") ? 1 : 0);
}

bool lists_tags(const Table& table, const Column& lists) {
  constexpr size_t most_rows = 100;
  // The other rows may be of one word.
  constexpr double least_long_rows = 0.25;
  const size_t rows = std::min(table.size(), most_rows);
  Grid pairs;
  size_t long_rows = 0;
  size_t even_rows = 0;
  for (size_t row = 0; row < rows; ++row) {
    const auto words = items_of(table.words().values[row]);
    const auto tags = items_of(lists.values[row]);
    long_rows += words.size() > 1 && tags.size() > 1 ? 1 : 0;
    even_rows += words.size() == tags.size() ? 1 : 0;
    for (size_t index = 0; index < std::min(words.size(), tags.size()); ++index)
      pairs.rows.push_back({words[index], tags[index]});
  }
  if (ratio(long_rows, rows) < least_long_rows) return false;
  return pairs[1].share(is_well_known_tag) > shares::majority ||
         (ratio(even_rows, rows) >= shares::most &&
          (table.input->expects_labels() || pairs[1].weigh_as_tags_of(pairs[0]).evidence != Evidence::none));
}

// Where a row is a sentence, a cell has a tag for each of its words, or its spans.
bool find_tags_of_sentences(Table& table, size_t named) {
  const bool spaced = table.words().share([](std::string_view cell) { return has(cell, ' '); }) > 0;
  TableLayout::Row& row = table.layout.table.row;
  for (size_t column = 0; column < table.tried_width(); ++column) {
    if (column == table.columns().word || names_guesses(table.columns().heading(column))) continue;
    const bool offsets =
        (table.holds_sentences() || table.words().holds_sentences()) && holds_offsets(table.grid[column]);
    if (!offsets && (!spaced || (named != npos && column != named) || !lists_tags(table, table.grid[column])))
      continue;
    if (table.columns().tag != npos) {
      table.other_tags.push_back(column);
      continue;
    }
    row = offsets ? TableLayout::Row::marked_text : TableLayout::Row::lists;
    offsets ? take_tags(table, column, "spans-in-cell", "lists spans by their offsets")
            : take_tags(table, column, "lists-of-tags", "has a tag for each word of its row");
  }
  return table.columns().tag != npos;
}

void take_named_tags(Table& table, std::vector<std::string> names, size_t best) {
  // "pos" may be a position, and a column may be yet to be filled in.
  if (!table.layout.table.ours && (table.grid[best].counts_up() || table.grid[best].filled == 0)) {
    names[best].clear();
    const size_t other = best_named(names, rank_as_tags);
    if (other != npos && table.grid[other].filled > 0) best = other;
  }
  take_tags(table, best, "tag-name", "is named for tags");
  for (size_t column = 0; column < names.size() && !table.layout.table.ours; ++column) {
    const bool names_tags = rank_as_tags(names[column]) > 0 || plain_name(names[column]).ends_with("tag");
    if (column != best && names_tags && !names_guesses(names[column]) && table.grid[column].filled > 0)
      table.other_tags.push_back(column);
  }
}

void take_last_of_two(Table& table) {
  Columns& columns = table.columns();
  const Column& first = table.words();
  const Column& last = table.grid[columns.word + 1];
  if (names_guesses(columns.heading(columns.word + 1))) return;
  const bool swapped = !table.input->format_named() && table.input->options.word_column.empty() &&
                       first.size() >= fewest_telling_rows && first.share(is_well_known_tag) > shares::most &&
                       last.share(is_well_known_tag) < shares::few &&
                       last.share(holds_small_letter) > shares::half;
  swapped ? take_tags(table, columns.word++, "tags-first", "holds well-known tags, and the next holds words")
          : take_tags(table, columns.word + 1, "last-column", "is the only one after the words");
}

// Leaves the tags absent when several columns have an equal claim.
void find_unnamed_tags(Table& table) {
  Columns& columns = table.columns();
  const size_t next = columns.word + 1;
  const bool lemmas_follow = next < columns.width && table.grid[next].holds_lemmas_of(table.words());
  const bool tags_may_lead =
      columns.word > 0 && !table.input->options.word_column.empty() && (next == columns.width || lemmas_follow);
  if (next + 1 == columns.width && !tags_may_lead) return take_last_of_two(table);
  std::vector<size_t> candidates;
  for (size_t column = tags_may_lead ? 0 : next; column < table.tried_width(); ++column) {
    if (column != columns.word && column != columns.sentence &&
        !names_guesses(table.columns().heading(column)) && table.grid[column].could_be_tags_of(table.words()))
      candidates.push_back(column);
  }
  for (const TagRule& rule : tag_rules) {
    std::ranges::copy_if(candidates, std::back_inserter(table.other_tags),
                         [&](size_t column) { return rule.applies(table.grid[column]); });
    if (table.other_tags.size() == 1) {
      take_tags(table, table.other_tags[0], rule.name, fmt::format("alone holds {}", rule.holds));
      table.other_tags = candidates;
      std::erase(table.other_tags, columns.tag);
    }
    if (columns.tag != npos || !table.other_tags.empty()) return;
  }
  // A sheet whose tags are still unknown, or are numbers.
  if (next < columns.width && !table.has_header() && !lemmas_follow)
    take_tags(table, next, "next-column", "follows the words, and no other looks like tags");
}

}  // namespace

void find_tags(Table& table) {
  Columns& columns = table.columns();
  std::vector<std::string> names = columns.header;
  if (columns.word < names.size()) names[columns.word].clear();
  const size_t found = table.find_column(table.input->options.column);
  const size_t asked = found == columns.word ? npos : found;
  const size_t named = asked != npos ? asked : best_named(names, rank_as_tags);
  const bool of_sentences = !table.layout.table.ours && find_tags_of_sentences(table, named);
  if (asked != npos) {
    if (columns.tag != asked) take_tags(table, asked, "column-option", "is the one that --column names");
    table.other_tags.clear();
  } else if (!of_sentences && named != npos) {
    take_named_tags(table, names, named);
  } else if (!of_sentences && !table.holds_sentences()) {
    find_unnamed_tags(table);
  }
  size_t weighed = table.likeliest_tags();
  // Guesses are no tags, but show just as well that this is a table.
  if (weighed == npos)
    weighed = best_named(columns.header, [](std::string_view name) { return names_guesses(name) ? 1 : 0; });
  if (weighed != npos) table.tagged = table.grid[weighed].weigh_as_tags_of(table.words());
}

}  // namespace cotag

// Which column of a table has the words, and which number the words, sentences and documents.
#include "engine/formats/bytes/encoding_guess.hpp"
#include "engine/formats/detect/table.hpp"
#include "engine/formats/table/cells.hpp"
#include "engine/formats/terms/column_names.hpp"

namespace cotag {
namespace {

// Ids, offsets and sources before the words.
constexpr size_t most_leading_columns = 8;

// Some spreadsheets drop the guards, and then an apostrophe that is left is the word's own.
bool keeps_guards(const Column& words) {
  size_t guarded = 0;
  size_t bare = 0;
  for (const std::string_view word : words.values) {
    if (needs_guard(word, true)) ++(without_guard(word, true) == word ? bare : guarded);
  }
  return bare < fewest_telling_rows || bare <= guarded;
}

// A few words may have been typed in afterwards.
bool are_garbled(const Column& words) {
  const double could_be = words.share([](std::string_view word) { return has_any(word, is_beyond_ascii); });
  return words.share([](std::string_view word) { return ungarbled(word).has_value(); }) >
         shares::most * could_be;
}

// Of several columns that are named as words, one may hold their numbers.
size_t find_named_words(Table& table) {
  std::vector<std::string> names = table.columns().header;
  std::vector<size_t> rivals;
  for (size_t column = 0; column < names.size(); ++column) {
    if (rank_as_words(names[column]) > rank_of_text) rivals.push_back(column);
  }
  const auto has_words = [&](size_t column) {
    return !table.grid[column].counts_up() && table.grid[column].filled > 0;
  };
  if (rivals.size() > 1 && std::ranges::any_of(rivals, has_words)) {
    for (const size_t column : rivals)
      has_words(column) ? table.other_words.push_back(column) : names[column].clear();
  }
  const size_t best = best_named(names, rank_as_words);
  std::erase(table.other_words, best);
  return best;
}

// Under names that say nothing, the text is in the column of sentences that has the most of it.
size_t find_longest_texts(Table& table) {
  std::pair<size_t, size_t> longest(0, npos);
  for (size_t column = 0; column < table.tried_width(); ++column) {
    if (!table.grid[column].holds_sentences()) continue;
    table.other_words.push_back(column);
    size_t bytes = 0;
    for (const std::string_view value : table.grid[column].values) bytes += value.size();
    if (bytes > longest.first) longest = {bytes, column};
  }
  std::erase(table.other_words, longest.second);
  return longest.second;
}

void take_as_sentence_ids(Columns& columns, size_t column) {
  if (columns.sentence != npos) columns.document = columns.sentence;
  columns.sentence = column;
}

// When the column of the words is known.
void find_numbers(Table& table) {
  Columns& columns = table.columns();
  columns.document = best_named(columns.header, rank_as_document);
  if (const size_t number = best_named(columns.header, rank_as_position); number != npos) {
    if (table.layout.table.ours || table.grid[number].counts_up()) {
      columns.position = number;
    } else if (columns.sentence == npos && table.grid[number].has_runs()) {
      columns.sentence = number;
    }
  }
  for (size_t column = 0; column < std::min(columns.word, most_columns_tried); ++column) {
    if (column == columns.document || column == columns.position) continue;
    if (columns.position == npos && column != columns.sentence && table.grid[column].counts_up()) {
      columns.position = column;
    } else if ((columns.sentence == npos || !table.has_header()) && table.grid[column].has_runs()) {
      take_as_sentence_ids(columns, column);
    }
  }
}

// Up to two, which is room for words and tags.
size_t text_columns_after(const Table& table, size_t column) {
  size_t count = 0;
  while (++column < table.tried_width() && count < 2) count += table.grid[column].is_numeric() ? 0 : 1;
  return count;
}

// Whether a later column has a better claim to be the words than this one, which holds ids or is steady.
bool words_come_later(const Table& table, size_t column) {
  // Words go on being new for so many rows, and tags do not.
  constexpr size_t rows_of_new_words = 500;
  constexpr double least_new_words = 0.3;
  const auto is_wordless = [](const Column& each) { return each.holds_ids() || each.is_steady(); };
  const Column& first = table.grid[column];
  if (!is_wordless(first)) return false;
  do {
    if (++column == std::min(table.columns().width, most_leading_columns + 1)) return false;
  } while (is_wordless(table.grid[column]));
  const Column& words = table.grid[column];
  const auto is_tag = [](std::string_view value) { return is_well_known_tag(value) || parse_span_tag(value); };
  if (words.share(is_tag) > shares::half || words.filled == 0) return false;
  if (text_columns_after(table, column) > 0) return true;
  // With no tags after them, they may as well be the tags of words that are numbers.
  return !table.input->format_named() && !table.input->expects_labels() &&
         words.size() >= fewest_telling_rows && (first.holds_ids() || words.holds_sentences()) &&
         ratio(words.counts.size(), std::min(words.size(), rows_of_new_words)) > least_new_words &&
         words.weigh_as_tags_of(first).evidence == Evidence::none;
}

// A number and one more column: an id and a sentence, or the place of a word that has no tag.
void find_untagged_words(Table& table, bool later) {
  Columns& columns = table.columns();
  const Column& first = table.words();
  const Column& next = table.grid[columns.word + 1];
  if (table.input->format_named()) return;
  if ((first.holds_ids() || later) && next.holds_sentences()) {
    table.layout.table.row = TableLayout::Row::text;
    ++columns.word;
  } else if (first.size() >= fewest_telling_rows && text_columns_after(table, columns.word) == 1 &&
             first.counts_up() && next.weigh_as_tags_of(first).evidence != Evidence::strong) {
    columns.position = columns.word++;
  }
}

// Without a name, the words are the first column after any numbers, ids and sources.
void skip_leading_columns(Table& table) {
  Columns& columns = table.columns();
  // To `tag`, --column may be meant for the output.
  const size_t tags = table.input->expects_text() ? npos : table.find_column(table.input->options.column);
  columns.word = 0;
  if (columns.width == 1 && !is_blank(table.layout.dialect.separator) && table.words().holds_sentences())
    table.layout.table.row = TableLayout::Row::text;
  for (; columns.word + 1 < columns.width && columns.word < most_leading_columns; ++columns.word) {
    const Column& first = table.words();
    if (std::ranges::count(first.values, "") == std::ssize(first.values)) continue;
    if (columns.word + 1 == tags) return;
    const bool later = words_come_later(table, columns.word);
    if (text_columns_after(table, columns.word) < 2 && (tags == npos || tags < columns.word) &&
        (!later || first.counts_up() || table.grid[columns.word + 1].holds_sentences()))
      return find_untagged_words(table, later);
    if (first.counts_up() || (first.size() == 1 && first.values[0] == "1")) {
      columns.position = columns.word;
    } else if (first.has_runs() || (later && first.is_steady())) {
      take_as_sentence_ids(columns, columns.word);
    } else if (!later) {
      return;
    }
  }
}

// Words may hold spaces, or be long, but a sentence does not have one well-known tag.
bool has_a_tag_a_row(const Table& table) {
  for (size_t column = 0; column < table.tried_width(); ++column) {
    const auto is_one_tag = [](std::string_view value) { return is_well_known_tag(value) && !has(value, ' '); };
    if (table.grid[column].share(is_one_tag) >= shares::most) return true;
  }
  return false;
}

}  // namespace

void find_words(Table& table) {
  const Input& input = *table.input;
  Layout& layout = table.layout;
  Columns& columns = layout.columns;
  const size_t asked = table.find_column(input.options.word_column);
  columns.word = asked != npos ? asked : find_named_words(table);
  columns.sentence = best_named(columns.header, rank_as_sentence);
  // A column named "text" may repeat the title of the text that the sentences are from.
  const size_t titles = asked == npos && columns.word != npos && columns.sentence != npos &&
                                table.words().has_few_runs() &&
                                rank_as_words(columns.heading(columns.word)) == rank_of_text &&
                                table.grid[columns.sentence].holds_sentences()
                            ? std::exchange(columns.word, npos)
                            : npos;
  if (columns.word == npos && columns.sentence != npos &&
      (columns.width == 1 || table.grid[columns.sentence].holds_sentences()))
    columns.word = columns.sentence;
  if (columns.word == npos && plain_name(columns.heading(0)) == "id" && !input.expects_labels())
    columns.word = find_longest_texts(table);
  const bool named_sentences = columns.word != npos && columns.word == columns.sentence;
  if (named_sentences || (columns.sentence != npos && table.grid[columns.sentence].filled == 0))
    columns.sentence = npos;
  layout.table.ignores_gaps = columns.sentence != npos;
  if (columns.word == npos) {
    skip_leading_columns(table);
    if (columns.word > 0)
      layout.because("leading-columns", fmt::format("numbers or ids come before column {}", columns.word + 1));
    return;
  }
  asked != npos
      ? layout.because("word-option", "--word-column names the words")
      : layout.because("word-name", fmt::format("{} is a name for words", columns.name(columns.word)));
  find_numbers(table);
  if (titles != npos) columns.document = titles;
  if (layout.table.ours) {
    layout.because("sheet", "the header is that of cotag's own sheets");
    layout.table.is_bare = input.office.is_ours;
    layout.table.guarded = !layout.table.is_bare && keeps_guards(table.words());
    // A sheet that still has its mark was opened rightly, so such words came from the user's own text.
    layout.table.garbled = !input.marked && input.options.encoding.empty() && are_garbled(table.words());
  } else if (named_sentences || (table.words().holds_sentences() && !has_a_tag_a_row(table))) {
    layout.table.row = TableLayout::Row::text;
  }
}

}  // namespace cotag

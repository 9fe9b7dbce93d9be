#include "engine/formats/detect/table_columns.hpp"

#include "engine/base/limits.hpp"
#include "engine/base/strings.hpp"
#include "engine/formats/terms/column_names.hpp"

namespace cotag {
namespace {

bool is_numeric(Column values) {
  return share_of(values, [](std::string_view value) {
           return value.find_first_not_of("0123456789.,e-") == npos && has_any(value, is_digit);
         }) == 1;
}

size_t count_distinct(Column values) { return std::set(values.begin(), values.end()).size(); }

bool could_be_tags(Column values, Column words) {
  const auto absent = static_cast<size_t>(std::count(values.begin(), values.end(), ""));
  const bool open_class = values.size() >= 50 && count_distinct(values) * 5 > values.size() * 3;
  return !is_unfilled(values) && absent * 2 < values.size() && !is_numeric(values) && !open_class &&
         !are_lemmas(values, words) &&
         share_of(values, [](std::string_view value) { return has(value, '=') || has(value, '*'); }) < 0.5;
}

bool are_spans(Column values) {
  return share_of(values, [](std::string_view value) { return parse_span_tag(value).has_value(); }) >= 0.8;
}

bool are_chunks(Column values) {
  return are_spans(values) && share_of(values, [](std::string_view value) {
                                return value.ends_with("-NP") || value.ends_with("-VP");
                              }) > 0;
}

// Such as "1-2", "s1_w2" and offsets.
bool are_ids(Column values) {
  return share_of(values,
                  [](std::string_view value) { return has_any(value, is_digit) && !has(value, ' '); }) == 1;
}

// Such as the name of a source or a speaker. Words do not repeat for rows on end.
bool is_steady(Column values) {
  size_t changes = 0;
  for (size_t row = 1; row < values.size(); ++row) changes += values[row] != values[row - 1] ? 1 : 0;
  return values.size() >= 3 && (changes + 1) * 5 <= values.size() * 2;
}

// Whether a later column has a better claim to be the words than this one, which holds ids or is steady.
bool words_come_later(const Table& table, size_t column, const Input& input, const TableLayout& layout) {
  const auto is_wordless = [](Column values) { return are_ids(values) || is_steady(values); };
  const auto values = table.column(column);
  if (!is_wordless(values)) return false;
  do {
    if (++column == std::min<size_t>(layout.width, 9)) return false;
  } while (is_wordless(table.column(column)));
  const auto words = table.column(column);
  const auto is_tag = [](std::string_view value) { return is_well_known_tag(value) || parse_span_tag(value); };
  if (share_of(words, is_tag) > 0.5 || is_unfilled(words)) return false;
  while (++column < std::min<size_t>(layout.width, 64)) {
    if (!is_numeric(table.column(column))) return true;
  }
  // With no tags after them, they may as well be the tags of words that are numbers.
  return !input.format_named() && !input.expects_labels() && words.size() >= 3 &&
         (are_ids(values) || holds_sentences(words)) &&
         count_distinct(words) * 10 > std::min<size_t>(words.size(), 500) * 3 &&
         weigh_tags(values, words) == Evidence::none;
}

bool lists_tags(Column sentences, Column lists, const Input& input) {
  std::vector<std::string> words;
  std::vector<std::string> tags;
  size_t long_rows = 0;
  size_t even_rows = 0;
  for (size_t row = 0; row < std::min<size_t>(sentences.size(), 100); ++row) {
    const auto its_words = items_of(sentences[row]);
    const auto its_tags = items_of(lists[row]);
    long_rows += its_words.size() > 1 && its_tags.size() > 1 ? 1 : 0;
    even_rows += its_words.size() == its_tags.size() ? 1 : 0;
    for (size_t index = 0; index < std::min(its_words.size(), its_tags.size()); ++index) {
      words.push_back(its_words[index]);
      tags.push_back(its_tags[index]);
    }
  }
  const size_t rows = std::min<size_t>(sentences.size(), 100);
  if (long_rows == 0 || long_rows * 4 < rows) return false;
  const std::vector<std::string_view> tag_views(tags.begin(), tags.end());
  if (share_of(tag_views, is_well_known_tag) > 0.7) return true;
  return even_rows * 5 >= rows * 4 &&
         (input.expects_labels() ||
          weigh_tags(std::vector<std::string_view>(words.begin(), words.end()), tag_views) != Evidence::none);
}

}  // namespace

std::vector<std::string> items_of(std::string_view cell) {
  if (auto list = parse_list(cell)) return std::move(*list);
  const std::string plain = with_plain_spaces(cell);
  const auto items = split_at_blanks(plain, limits::sentence_words + 1);
  return {items.begin(), items.end()};
}

bool are_lemmas(Column values, Column words) {
  size_t alike = 0;
  for (size_t row = 0; row < values.size(); ++row) {
    const bool lettered = has_any(values[row], is_lower) || has_any(values[row], is_beyond_ascii);
    alike += lettered && ascii_lower(values[row].substr(0, 2)) == ascii_lower(words[row].substr(0, 2)) ? 1 : 0;
  }
  return alike * 5 > values.size() * 2;
}

std::vector<std::string_view> Table::column(size_t index) const {
  std::vector<std::string_view> values;
  values.reserve(rows.size());
  for (const auto& row : rows) values.push_back(index < row.size() ? std::string_view(row[index]) : "");
  return values;
}

bool is_unfilled(Column values) { return std::all_of(values.begin(), values.end(), is_placeholder); }

bool counts_up(Column values) {
  size_t steps = 0;
  size_t strays = 0;
  double before = -1;
  for (const std::string_view value : values) {
    if (is_range_or_empty_node(value)) continue;
    const double number = has_only(value, is_digit) ? parse_number(value).value_or(-1) : -1;
    steps += before >= 0 && number == before + 1 ? 1 : 0;
    strays += number < 0 || (before >= 0 && number > 1 && number != before + 1) ? 1 : 0;
    before = number;
  }
  return strays * 10 <= values.size() &&
         (steps * 2 > values.size() || (strays == 0 && steps > 0 && values.size() <= 4));
}

bool has_runs(Column values) {
  std::set<std::string_view> seen;
  std::string_view current;
  size_t runs = 0;
  for (const std::string_view value : values) {
    if (value.empty() || value == current) continue;
    if (!has_any(value, is_digit)) return false;
    seen.insert(current = value);
    ++runs;
  }
  return runs > 0 && runs < values.size() && runs * 4 <= values.size() * 3 && seen.size() * 2 >= runs;
}

bool holds_sentences(Column values) {
  const auto is_sentence = [](std::string_view value) {
    return has(value, ' ') || value.starts_with("['") || (value.size() > 18 && !has_any(value, is_letter));
  };
  return share_of(values, is_sentence) > 0.6;
}

void find_leading_columns(const Table& table, const Input& input, TableLayout& layout) {
  const bool format_named = input.format_named();
  if (layout.width == 1 && !is_blank(layout.dialect.separator))
    layout.holds_sentences = holds_sentences(table.column(0));
  const auto text_columns_after = [&](size_t column) {
    size_t count = 0;
    while (++column < layout.width && count < 2) count += is_numeric(table.column(column)) ? 0 : 1;
    return count;
  };
  for (layout.word = 0; layout.word + 1 < layout.width && layout.word < 8; ++layout.word) {
    const auto values = table.column(layout.word);
    const auto next = table.column(layout.word + 1);
    if (std::count(values.begin(), values.end(), "") == std::ssize(values)) continue;
    const size_t following = text_columns_after(layout.word);
    const bool later = words_come_later(table, layout.word, input, layout);
    if (following < 2 && (!later || counts_up(values) || holds_sentences(next))) {
      // A number and one more column: an id and a sentence, or the place of a word that has no tag.
      layout.holds_sentences = !format_named && (are_ids(values) || later) && holds_sentences(next);
      const bool untagged = !format_named && values.size() >= 3 && following == 1 && counts_up(values) &&
                            weigh_tags(values, next) != Evidence::strong;
      if (untagged && !layout.holds_sentences) layout.position = layout.word;
      layout.word += layout.holds_sentences || untagged ? 1 : 0;
      return;
    }
    if (counts_up(values) || (values.size() == 1 && values[0] == "1")) {
      layout.position = layout.word;
    } else if (has_runs(values) || (later && is_steady(values))) {
      if (layout.sentence != npos) layout.document = layout.sentence;
      layout.sentence = layout.word;
    } else if (!later) {
      return;
    }
  }
}

void find_lists_of_tags(const Table& table, const Input& input, TableLayout& layout) {
  const auto sentences = table.column(layout.word);
  if (!std::any_of(sentences.begin(), sentences.end(), [](std::string_view cell) { return has(cell, ' '); }))
    return;
  const size_t named = layout.tag;
  for (size_t column = 0; column < std::min<size_t>(layout.width, 64); ++column) {
    const bool guesses = column < layout.header.size() && names_guesses(layout.header[column]);
    if (column == layout.word || guesses || (named != npos && column != named) ||
        !lists_tags(sentences, table.column(column), input))
      continue;
    std::exchange(layout.lists_tags, true) ? layout.other_tags.push_back(column) : void(layout.tag = column);
    layout.holds_sentences = true;
  }
}

void find_tag_column(const Table& table, const Input& input, TableLayout& layout) {
  if (layout.holds_sentences) return;
  const auto words = table.column(layout.word);
  const auto has_guesses = [&](size_t column) {
    return column < layout.header.size() && names_guesses(layout.header[column]);
  };
  const bool words_named = !input.options.word_column.empty();
  const bool tags_may_lead =
      words_named && layout.word > 0 &&
      (layout.word + 1 == layout.width || are_lemmas(table.column(layout.word + 1), words));
  if (layout.word + 2 == layout.width && !tags_may_lead) {
    if (has_guesses(layout.word + 1)) return;
    layout.tag = layout.word + 1;
    const auto tags = table.column(layout.tag);
    const bool tag_first = words.size() >= 3 && share_of(words, is_well_known_tag) > 0.8 &&
                           share_of(tags, is_well_known_tag) < 0.2 &&
                           share_of(tags, [](std::string_view value) {
                             return has_any(value, is_lower) || has_any(value, is_beyond_ascii);
                           }) > 0.5;
    if (tag_first && !input.format_named() && !words_named) std::swap(layout.word, layout.tag);
    return;
  }
  std::vector<size_t> candidates;
  const size_t first = tags_may_lead ? 0 : layout.word + 1;
  for (size_t column = first; column < std::min<size_t>(layout.width, 64); ++column) {
    if (column != layout.word && column != layout.sentence && !has_guesses(column) &&
        could_be_tags(table.column(column), words))
      candidates.push_back(column);
  }
  const auto only = [&](const auto& test) {
    std::vector<size_t> passing;
    std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(passing),
                 [&](size_t column) { return test(table.column(column)); });
    return passing;
  };
  auto chosen = only([](Column values) { return are_spans(values) && !are_chunks(values); });
  // A second layer of names may have none.
  const auto has_names = only(
      [](Column values) { return are_spans(values) && !are_chunks(values) && count_distinct(values) > 1; });
  if (!has_names.empty()) chosen = has_names;
  if (chosen.empty()) chosen = only(are_chunks);
  if (chosen.empty()) chosen = only([](Column values) { return share_of(values, is_universal_tag) > 0.9; });
  if (chosen.empty()) chosen = only([](Column values) { return share_of(values, is_well_known_tag) > 0.5; });
  if (chosen.empty()) chosen = candidates;
  if (chosen.size() == 1) layout.tag = chosen[0];
  // A sheet whose tags are still unknown, or are numbers.
  if (candidates.empty() && layout.word + 1 < layout.width && layout.header.empty() &&
      !are_lemmas(table.column(layout.word + 1), words))
    layout.tag = layout.word + 1;
  layout.other_tags = chosen.size() > 1 ? chosen : candidates;
  std::erase(layout.other_tags, layout.tag);
}

}  // namespace cotag

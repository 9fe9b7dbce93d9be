#include "engine/formats/table_columns.hpp"

#include "engine/base/strings.hpp"
#include "engine/corpus/span_schemes.hpp"

namespace cotag {
namespace {

bool is_placeholder(std::string_view value) { return value.empty() || value == "_" || value == "-"; }

// Of the values that are filled in; 0 when none is.
template <class Test>
double share_of(Column values, const Test& test) {
  double filled = 0;
  double passing = 0;
  for (const std::string_view value : values) {
    if (is_placeholder(value)) continue;
    ++filled;
    passing += test(value) ? 1 : 0;
  }
  return passing / std::max(filled, 1.0);
}

bool is_numeric(Column values) {
  return share_of(values, [](std::string_view value) {
           return value.find_first_not_of("0123456789.,e-") == npos && has_any(value, is_digit);
         }) == 1;
}

size_t count_distinct(Column values) { return std::set(values.begin(), values.end()).size(); }

bool are_lemmas(Column values, Column words) {
  size_t alike = 0;
  for (size_t row = 0; row < values.size(); ++row) {
    const bool lettered = has_any(values[row], is_lower) || has_any(values[row], is_beyond_ascii);
    alike += lettered && ascii_lower(values[row].substr(0, 2)) == ascii_lower(words[row].substr(0, 2)) ? 1 : 0;
  }
  return alike * 5 > values.size() * 2;
}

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

}  // namespace

std::vector<std::string_view> Table::column(size_t index) const {
  std::vector<std::string_view> values;
  values.reserve(rows.size());
  for (const auto& row : rows) values.push_back(index < row.size() ? std::string_view(row[index]) : "");
  return values;
}

bool is_unfilled(Column values) { return std::all_of(values.begin(), values.end(), is_placeholder); }

bool is_range_or_empty_node(std::string_view id) {
  const size_t mark = id.find_first_of("-.");
  return mark != npos && has_only(id.substr(0, mark), is_digit) && has_only(id.substr(mark + 1), is_digit);
}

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
    return has(value, ' ') || (value.size() > 18 && !has_any(value, is_letter));
  };
  return share_of(values, is_sentence) > 0.6;
}

void find_leading_columns(const Table& table, bool format_named, Layout& layout) {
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
    if (following < 2) {
      // A number and one more column: an id and a sentence, or the place of a word that has no tag.
      const bool ids = share_of(values, [](std::string_view value) {
                         return has_any(value, is_digit) && !has(value, ' ');
                       }) == 1;
      layout.holds_sentences = !format_named && ids && holds_sentences(next);
      const bool untagged = !format_named && values.size() >= 3 && following == 1 && counts_up(values) &&
                            weigh_tags(values, next) != Evidence::strong;
      if (untagged && !layout.holds_sentences) layout.position = layout.word;
      layout.word += layout.holds_sentences || untagged ? 1 : 0;
      return;
    }
    if (counts_up(values) || (values.size() == 1 && values[0] == "1")) {
      layout.position = layout.word;
    } else if (has_runs(values)) {
      if (layout.sentence != npos) layout.document = layout.sentence;
      layout.sentence = layout.word;
    } else {
      return;
    }
  }
}

void find_tag_column(const Table& table, bool format_named, Layout& layout) {
  if (layout.holds_sentences) return;
  const auto words = table.column(layout.word);
  if (layout.word + 2 == layout.width) {
    layout.tag = layout.word + 1;
    const auto tags = table.column(layout.tag);
    const bool tag_first = words.size() >= 3 && share_of(words, is_well_known_tag) > 0.8 &&
                           share_of(tags, is_well_known_tag) < 0.2 &&
                           share_of(tags, [](std::string_view value) {
                             return has_any(value, is_lower) || has_any(value, is_beyond_ascii);
                           }) > 0.5;
    if (tag_first && !format_named) std::swap(layout.word, layout.tag);
    return;
  }
  std::vector<size_t> candidates;
  for (size_t column = layout.word + 1; column < std::min<size_t>(layout.width, 64); ++column) {
    // A model's guess is never a tag, however full its column.
    const bool guess = column < layout.header.size() && (has(ascii_lower(layout.header[column]), "guess") ||
                                                         has(ascii_lower(layout.header[column]), "predict"));
    if (!guess && could_be_tags(table.column(column), words)) candidates.push_back(column);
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

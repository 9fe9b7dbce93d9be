// What the values in a column say about its purpose.
#include <set>

#include "engine/formats/detect/table.hpp"
#include "engine/formats/table/cells.hpp"

namespace cotag {

Column::Column(std::vector<std::string_view> all) : values(std::move(all)) {
  for (const std::string_view value : values) {
    if (is_placeholder(value)) continue;
    ++counts[value];
    ++filled;
  }
}

const Column& Grid::operator[](size_t index) const {
  std::unique_ptr<Column>& column = columns_[index];
  if (column) return *column;
  std::vector<std::string_view> values;
  values.reserve(rows.size());
  for (const auto& row : rows) values.push_back(index < row.size() ? std::string_view(row[index]) : "");
  return *(column = std::make_unique<Column>(std::move(values)));
}

bool Column::is_numeric() const {
  return share([](std::string_view value) {
           return whole_number(value) ||
                  (value.find_first_not_of("0123456789.,e-") == npos && holds_digit(value));
         }) == 1;
}

bool Column::counts_up() const {
  // So few rows cannot have most of them in step, since the first follows nothing.
  constexpr size_t few_rows = 4;
  size_t steps = 0;
  size_t strays = 0;
  double before = -1;
  for (const std::string_view value : values) {
    if (is_range_or_empty_node(value)) continue;
    const double number = whole_number(value).value_or(-1);
    steps += before >= 0 && number == before + 1 ? 1 : 0;
    strays += number < 0 || (before >= 0 && number > 1 && number != before + 1) ? 1 : 0;
    before = number;
  }
  return ratio(size() - strays, size()) >= shares::nearly_all &&
         (ratio(steps, size()) > shares::half || (strays == 0 && steps > 0 && size() <= few_rows));
}

bool Column::has_runs() const {
  // A run a row would be the ids of words. This lets sentences be as short as a word and a third.
  constexpr double most_runs_a_row = 0.75;
  std::string_view current;
  size_t runs = 0;
  for (const std::string_view value : values) {
    if (value.empty() || value == current) continue;
    if (!holds_digit(current = value)) return false;
    ++runs;
  }
  return runs > 0 && ratio(runs, size()) <= most_runs_a_row && ratio(counts.size(), runs) >= shares::half;
}

bool Column::is_steady() const {
  size_t repeats = 0;
  for (size_t row = 1; row < size(); ++row) repeats += values[row] == values[row - 1] ? 1 : 0;
  return size() >= fewest_telling_rows && ratio(repeats, size()) >= shares::majority;
}

bool Column::has_few_runs() const {
  size_t runs = 0;
  for (size_t row = 0; row < size(); ++row) runs += row == 0 || values[row] != values[row - 1] ? 1 : 0;
  return size() >= fewest_telling_rows && ratio(runs, size()) <= shares::half;
}

bool Column::holds_ids() const {
  return share([](std::string_view value) { return holds_digit(value) && !has(value, ' '); }) == 1;
}

bool Column::holds_sentences() const {
  // Few compounds are as long.
  constexpr double shortest_unspaced_sentence = 3.5;
  return share([](std::string_view value) {
           return has(value, ' ') || value.starts_with("['") ||
                  unspaced_words(value) >= shortest_unspaced_sentence;
         }) > shares::majority;
}

bool Column::holds_spans() const {
  return share([](std::string_view value) { return parse_span_tag(value).has_value(); }) >= shares::most;
}

bool Column::holds_chunks() const {
  return holds_spans() &&
         share([](std::string_view value) { return value.ends_with("-NP") || value.ends_with("-VP"); }) > 0;
}

bool Column::holds_features() const {
  return share([](std::string_view value) { return value.find('=', 1) != npos; }) >= shares::half;
}

bool Column::holds_lemmas_of(const Column& words) const {
  // Punctuation, prefixes and irregular forms take the rest. Tags start as their words do in one row of fifty.
  constexpr double least_alike = 0.4;
  size_t alike = 0;
  for (size_t row = 0; row < size(); ++row)
    alike += holds_small_letter(values[row]) && start_alike(values[row], words.values[row]) ? 1 : 0;
  return ratio(alike, size()) > least_alike;
}

bool Column::could_be_tags_of(const Column& words) const {
  // In fewer rows, even tags may mostly differ.
  constexpr size_t rows_to_show_repeats = 50;
  const auto absent = static_cast<size_t>(std::ranges::count(values, ""));
  const bool open_class = size() >= rows_to_show_repeats && ratio(counts.size(), size()) > shares::majority;
  const bool brackets = share([](std::string_view value) { return has(value, '*'); }) >= shares::half;
  return filled > 0 && ratio(absent, size()) < shares::half && !is_numeric() && !open_class && !brackets &&
         !holds_features() && !holds_lemmas_of(words);
}

namespace {

// Of the pairs whose tag has a letter: many tagsets use punctuation as its own tag.
struct PairCounts {
  void add(std::string_view word, std::string_view tag) {
    ++pairs;
    const auto [known_tag, is_new_tag] = tags.emplace(tag, false);
    if (is_new_tag) known_tag->second = is_well_known_tag(tag);
    const auto [first, is_new] = first_tags.emplace(word, tag);
    kept_tags += !is_new && first->second == tag ? 1 : 0;
    known += known_tag->second ? 1 : 0;
    capitals += is_capitals(tag) && !has(tag, ' ') ? 1 : 0;
    small_words += holds_small_letter(word) ? 1 : 0;
    foreign_words += differ_in_script(word, tag) ? 1 : 0;
  }
  bool most(size_t part) const { return ratio(part, pairs) >= shares::most; }

  // Unfamiliar tags still behave as tags: they are fewer than the words, and a word tends to keep its own.
  Evidence by_behaviour() const {
    constexpr size_t fewest_pairs = 5;
    // Ambiguous words keep their first tag less often than others, and in text the next word is kept rarely.
    constexpr double least_kept = 0.7;
    const size_t repeats = pairs - first_tags.size();
    const double tags_a_word = ratio(tags.size(), first_tags.size());
    if (pairs < fewest_pairs || tags_a_word > shares::most ||
        (repeats > 0 && ratio(kept_tags, repeats) < least_kept))
      return Evidence::none;
    return repeats >= fewest_pairs && tags.size() > 2 && tags_a_word <= shares::half ? Evidence::strong
                                                                                     : Evidence::weak;
  }

  std::map<std::string_view, bool> tags;                    // and whether each is well known
  std::map<std::string_view, std::string_view> first_tags;  // of each word
  size_t pairs = 0;
  size_t kept_tags = 0;
  size_t known = 0;
  size_t capitals = 0;
  size_t small_words = 0;
  size_t foreign_words = 0;
};

}  // namespace

TagEvidence Column::weigh_as_tags_of(const Column& words) const {
  PairCounts seen;
  for (size_t row = 0; row < size(); ++row) {
    if (holds_letter(values[row])) seen.add(words.values[row], values[row]);
  }
  const auto strong_if = [](bool test) { return test ? Evidence::strong : Evidence::weak; };
  const auto unknown = static_cast<size_t>(std::ranges::count(values, "_"));
  if (unknown > 0 && ratio(unknown + seen.known, size()) > shares::half)
    return {strong_if(size() > 1), "the tags are well-known ones or _"};
  if (ratio(seen.pairs, size()) < shares::half) return {};
  if (seen.most(seen.known)) return {strong_if(seen.pairs > 1), "most tags are well-known ones"};
  if (seen.pairs < fewest_telling_rows) return {};
  if (seen.most(seen.foreign_words)) return {Evidence::strong, "the tags are in another script than the words"};
  if (seen.most(seen.capitals) && ratio(seen.small_words, seen.pairs) >= shares::half) {
    return {strong_if(seen.tags.size() < seen.pairs || seen.known > 0),
            "the tags are in capitals, and the words are not"};
  }
  const Evidence evidence = seen.by_behaviour();
  return evidence == Evidence::none ? TagEvidence{}
                                    : TagEvidence{evidence, "the tags are few, and words keep theirs"};
}

}  // namespace cotag

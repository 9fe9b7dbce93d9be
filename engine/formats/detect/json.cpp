// Whether a sample is JSON, and what the lists and keys of its first records hold.
#include "engine/core/base/limits.hpp"
#include "engine/formats/detect/table.hpp"
#include "engine/formats/json/json_shapes.hpp"
#include "engine/formats/terms/column_names.hpp"

namespace cotag {
namespace {

// Records are not nested as deep.
constexpr size_t deepest_profiled = 32;

// Calls visit(line, at) for each byte outside blanks and strings, and for the quote that opens a string, until
// it returns false.
template <class Visit>
void scan_json(const Input& input, const Visit& visit) {
  for (const std::string_view& line : input.sample) {
    for (size_t at = 0; at < line.size(); ++at) {
      if (is_blank(line[at])) continue;
      if (!visit(line, at)) return;
      if (line[at] != '"') continue;
      for (++at; at < line.size() && line[at] != '"';) at += line[at] == '\\' ? 2 : 1;
    }
  }
}

bool starts_as_json(const Input& input) {
  // A line that the sample has cut short shows no end.
  constexpr size_t cut_line = 30'000;
  std::string shape;
  std::string_view first;
  scan_json(input, [&](std::string_view line, size_t at) {
    if (shape.empty()) first = strip_blanks(line);
    shape += line[at];
    return shape.size() <= limits::nesting && has("[{\"", line[at]);
  });
  if (shape.size() > limits::nesting) return shape.find_first_not_of("[{") == npos;
  const size_t lists = std::min(shape.find_first_not_of('['), shape.size());
  const std::string_view rest = std::string_view(shape).substr(lists);
  // Prose may start with a quotation in brackets, but then it does not end with a bracket or a comma.
  return rest == "{\":" || (lists > 0 && is_among(rest, "\", \"]") && !has(first, "[ \" ") &&
                            (has("[],", first.back()) || first.size() > cut_line));
}

bool has_a_value_a_line(const Profile& profile) {
  const auto& lines = profile.filled_lines;
  const auto lists = std::ranges::count_if(lines, [](std::string_view line) { return line[0] == '['; });
  return lists > 1 || lines.empty() || (lines[0].starts_with('{') && lines[0].ends_with('}'));
}

// The values of the sample as one list. One that is cut short is closed after its last whole item.
Json first_values(const Input& input) {
  std::string text = "[";
  std::string closers = "]";
  std::string whole_closers = closers;
  size_t whole = text.size();
  const char* copied = nullptr;
  scan_json(input, [&](std::string_view line, size_t at) {
    const char byte = line[at];
    if (copied != nullptr) text.append(copied, line.data() + at);
    copied = line.data() + at;
    if (closers.size() == 1 && byte == ',') ++copied;
    if (closers.size() == 1 && has("[{", byte) && text.size() > 1) text += ',';
    if (has("[{", byte)) closers.insert(closers.begin(), byte == '[' ? ']' : '}');
    if (has("]}", byte) && closers.size() > 1) {
      closers.erase(closers.begin());
      text += *copied++;
    }
    if (has("]}", byte) || (byte == ',' && closers.size() > 1)) {
      whole = text.size();
      whole_closers = closers;
    }
    return closers.size() <= deepest_profiled;
  });
  return Json::parse(text.substr(0, whole) + whole_closers, nullptr, false);
}

struct JsonProfile {
  void add(const Json& value, std::string_view key) {
    if (value.is_primitive() && !key.empty()) values[key].push_back(value.is_number() ? "0" : string_of(value));
    if (value.is_array()) add_shape(value);
    if (value.is_object() && !is_record(value) && text_key.empty()) find_text_key(value);
    const bool annotated = value.is_object() && (value.contains(text_key) || is_record(value) ||
                                                 value.contains("data") || value.contains("entities"));
    for (auto item = value.begin(); value.is_structured() && item != value.end(); ++item) {
      const std::string_view inner = value.is_object() ? std::string_view(item.key()) : key;
      if (inner == own_key) continue;
      if (annotated && item->is_structured() && may_hold_spans(inner) && inner != "data") {
        const JsonSpans spans = json_spans_in(*item);
        if (!spans.empty() && (!spans.malformed || rank_as_spans(inner) > 0)) {
          span_keys.emplace(inner);
          continue;
        }
      }
      if (value.is_object() && item->is_string() && names_text(inner)) texts.push_back(string_of(*item));
      add(*item, inner);
    }
  }

  // The longest string, if the spans lie inside it.
  void find_text_key(const Json& record) {
    size_t reach = 0;
    std::pair<size_t, std::string> longest;
    for (auto item = record.begin(); item != record.end(); ++item) {
      longest = std::max(longest, {count_characters(string_of(*item)), item.key()});
      if (!item->is_structured() || !may_hold_spans(item.key())) continue;
      if (item.key() == "data" || is_record(*item) ||
          (item->is_array() && !item->empty() && is_record((*item)[0]) &&
           member((*item)[0], "start begin") == nullptr))
        return;
      const JsonSpans spans = json_spans_in(*item);
      for (const Mention& mention : spans.mentions) reach = std::max(reach, mention.end);
    }
    if ((reach > 0 && reach <= longest.first) || (longest.second == "data" && longest.first > 0))
      text_key = longest.second;
  }

  void add_shape(const Json& list) {
    // A sentence of two words is as likely to be two sentences of two.
    constexpr size_t long_list = 5;
    if (are_parallel_lists(list)) {
      for (size_t index = 0; index < list[0].size(); ++index)
        parallel.add_pair(string_of(list[0][index]), string_of(list[1][index]));
    }
    if (!are_pairs(list)) return;
    for (const Json& pair : list) pairs.add_pair(string_of(pair[0]), string_of(pair[1]));
    widest_pair = std::max(widest_pair, list[0].size());
    many_pairs = many_pairs || (list[0].size() == 2 && list.size() >= long_list);
  }

  std::map<std::string_view, std::vector<std::string_view>> values;  // of each key, with those in its lists
  std::vector<std::string_view> texts;
  std::string text_key;
  NameSet span_keys;
  Grid parallel;
  Grid pairs;
  size_t widest_pair = 0;
  bool many_pairs = false;
};

void find_lists(const Input& input, const JsonProfile& seen, Layout& layout) {
  const auto weigh = [](const Grid& grid, size_t tags) {
    return grid[tags].weigh_as_tags_of(grid[1 - tags]).evidence;
  };
  layout.json.parallel_lists =
      weigh(seen.parallel, 1) == Evidence::strong && weigh(seen.parallel, 0) != Evidence::strong;
  if (layout.json.parallel_lists)
    return layout.because("parallel-lists", "a list of tags follows each list of words");
  if (seen.pairs.rows.empty()) return;
  const Evidence least = seen.widest_pair > 2     ? Evidence::strong
                         : input.expects_labels() ? Evidence::none
                                                  : Evidence::weak;
  layout.json.pairs = seen.many_pairs || weigh(seen.pairs, 1) >= least;
  layout.json.pairs
      ? layout.because("pairs", "the innermost lists are a word and its tag")
      : layout.because("short-sentences", "the innermost lists hold no tags, and so are sentences");
}

}  // namespace

bool lay_out_json(const Profile& profile, Layout& layout) {
  Input& input = profile.input;
  if (layout.format == nullptr) {
    const bool by_name = is_among(input.extension, "json jsonl ndjson");
    if (!by_name && !starts_as_json(input)) return false;
    choose_format(layout, input.extension != "json" && has_a_value_a_line(profile) ? "jsonl" : "json", "json",
                  by_name ? "the file's name ends in ." + input.extension : "it starts as JSON does");
  }
  input.follows_column = input.follows_word_column = true;
  const Json values = first_values(input);
  JsonProfile seen;
  if (!values.is_discarded()) seen.add(values, "");
  find_lists(input, seen, layout);
  layout.json.span_keys = seen.span_keys;
  if (!seen.text_key.empty() && seen.texts.empty()) {
    layout.json.text_key = seen.text_key;
    layout.because("text-key", fmt::format("{} is the string that spans lie in", shown(seen.text_key)));
  }
  for (const std::string& key : seen.span_keys)
    layout.because("span-key", fmt::format("{} lists spans by their offsets", shown(key)));
  bool has_words = false;
  for (const auto& [key, all] : seen.values) {
    const Column column(all);
    has_words = has_words || rank_as_words(key) > rank_of_text;
    if (column.filled == 0) layout.json.unfilled_keys.emplace(key);
    if (names_parts_of_speech(key)) layout.json.further.emplace(key, further_name(key, column, column));
  }
  if (!has_words && seen.span_keys.empty()) choose_tokenization(input, seen.texts, true, layout);
  return true;
}

}  // namespace cotag

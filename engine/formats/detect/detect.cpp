#include "engine/formats/detect/detect.hpp"

#include <array>

#include "engine/core/base/strings.hpp"
#include "engine/formats/detect/profile.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/table/row_kinds.hpp"
#include "engine/formats/terms/column_names.hpp"
#include "engine/formats/terms/tag_names.hpp"

namespace cotag {
namespace {

struct Family {
  std::string_view formats;
  bool (*lay_out)(const Profile& profile, Layout& layout);
  bool takes_markup;
};

// Those with the strictest shape come first, and the last takes anything.
constexpr std::array<Family, 6> families{{
    {"json jsonl", lay_out_json, false},
    {"trees", lay_out_trees, false},
    {"conllu", lay_out_conllu, false},
    {"slash underscore", lay_out_pairs, true},
    {"tsv csv conll vrt", lay_out_table, true},
    {"text", lay_out_text, true},
}};
constexpr size_t families_unlike_lists = 3;

// With the format that the user or the file has named, if any.
Layout stated_layout(const Input& input) {
  Layout layout;
  if (input.format_named()) {
    layout.format = &format_named(input.options.format, "--format");
    // A workbook has become CSV by now.
    if (layout.format->name == "xlsx") layout.format = &format_named("csv", "--format");
    layout.because("format-option", "--format names the format");
    return layout;
  }
  if (input.office.is_sheet) {
    choose_format(layout, "csv", "announced", "it is a workbook");
    return layout;
  }
  for (const Format* format : formats()) {
    std::string reason = format->announcement == nullptr ? "" : format->announcement(input);
    if (reason.empty()) continue;
    choose_format(layout, format->name, "announced", std::move(reason));
    break;
  }
  return layout;
}

void speak_of_markup(const Profile& profile, Layout& layout) {
  if (profile.elements.empty()) return;
  constexpr size_t most_listed = 6;
  std::vector<std::string> names;
  for (const std::string& name : profile.elements) {
    if (names.size() < most_listed) names.push_back("<" + name + ">");
  }
  const std::string list = join(names, ", ") + (profile.elements.size() > most_listed ? " and more" : "");
  layout.because("markup", list + " stand around the lines, and are not words");
  const bool is_text = layout.format->name == "text";
  const bool all_understood = std::ranges::all_of(profile.elements, [&](const auto& name) {
    return name == "g" || layout.markup.break_at({name}) != Break::none;
  });
  if ((is_text || !all_understood) && profile.input.options.gives_back.empty())
    profile.input.note(
        fmt::format("left out the markup {}.{}", list, is_text ? " --format text keeps it." : ""));
}

// Of a row with blanks between its columns. A longer line is likelier to be a sentence.
constexpr size_t most_fields_awaited = 4;

// A line that cannot be judged until the rest of its sentence, tree or table has come.
bool starts_a_record(std::string_view line) {
  const auto words = split_at_blanks(line);
  if (words.size() == 1 && (is_among(words[0], "[ { ( (ROOT (TOP (S") ||
                            std::ranges::count_if(line, [](char byte) { return has(",;", byte); }) > 1))
    return true;
  for (const char separator : {',', ';', '\t'}) {
    Cells cells({separator, Quoting::anywhere});
    if (!has(line, separator) || !cells.read(line)) continue;
    if (words.size() == 1 && is_well_known_tag(cells.all().back())) return true;
    if (is_header(cells.all()) && !has(line, " , ") && !has(line, " ; ")) return true;
  }
  if (has(strip_blanks(line), '\t'))
    return words.size() <= static_cast<size_t>(std::ranges::count(line, '\t')) + 1;
  return words[0] == document_mark || line.starts_with("<?xml") ||
         (words.size() >= 2 && words.size() <= most_fields_awaited && is_well_known_tag(words.back()));
}

}  // namespace

Layout detect_layout(Input& input) {
  Layout stated = stated_layout(input);
  if (stated.format == nullptr) refuse_foreign_formats(input);
  const Profile profile(input);
  for (const Family& family : families) {
    if (stated.format != nullptr && !is_among(stated.format->name, family.formats)) continue;
    Layout layout = stated;
    if (family.takes_markup) layout.markup = profile.markup;
    if (!family.lay_out(profile, layout)) continue;
    if (family.takes_markup && layout.format->name != "xml") speak_of_markup(profile, layout);
    return layout;
  }
  return stated;
}

Layout detect_list_layout(Input& input, bool names) {
  Layout layout = input.office.is_sheet ? Layout() : stated_layout(input);
  const Profile profile(input);
  for (size_t index = 0; index < families_unlike_lists && layout.format == nullptr; ++index)
    families.at(index).lay_out(profile, layout);
  if (layout.format != nullptr) {
    input.refuse(
        1, "this is {}, not a list. Give a line for each entry, such as run<TAB>NOUN VERB or New York<TAB>LOC.",
        layout.format->title);
  }
  layout = {};
  lay_out_list(profile, names, layout);
  return layout;
}

Wait wait_for_evidence(const Input& input) {
  constexpr size_t enough_lines = 50;
  const auto& sample = input.sample;
  const auto is_empty = [](std::string_view line) { return strip_blanks(line).empty(); };
  if (std::ranges::all_of(sample, is_empty)) return Wait::forever;
  if (sample.size() >= enough_lines || input.options.format == "text") return Wait::no;
  const auto first = std::ranges::find_if(
      sample, [&](std::string_view line) { return !is_empty(line) && !line.starts_with("# "); });
  const bool has_keys = std::any_of(sample.begin(), first, is_key_value_comment);
  // A comment above a table, or a sentence that starts with "#".
  if (first == sample.end()) return has_keys ? Wait::forever : Wait::briefly;
  if (first->starts_with(document_mark) && sample.end() - first <= 2) return Wait::forever;
  if (is_empty(sample.back())) return Wait::no;
  // A row that has a text is a record of its own.
  const bool is_record = !input.options.gives_back.empty() && !has_keys && sample.end() - first > 1 &&
                         split_at_blanks(sample.back(), most_fields_awaited).size() >
                             static_cast<size_t>(std::ranges::count(sample.back(), '\t')) + 1;
  if (is_record && !has(*first, ' ') && !has("[{<", (*first)[0])) return Wait::no;
  if (has_keys || starts_a_record(*first)) return Wait::forever;
  const auto words = split_at_blanks(*first, most_fields_awaited + 1);
  return words.size() <= most_fields_awaited && is_header(words) ? Wait::briefly : Wait::no;
}

}  // namespace cotag

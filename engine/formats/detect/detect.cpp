#include "engine/formats/detect/detect.hpp"

#include <array>

#include "engine/core/base/strings.hpp"
#include "engine/formats/detect/profile.hpp"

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
    {"tsv csv conll", lay_out_table, true},
    {"text", lay_out_text, true},
}};
constexpr size_t families_unlike_lists = 3;

// With the format that the user or the file has named, if any.
Layout stated_layout(const Input& input) {
  Layout layout;
  if (input.format_named()) {
    layout.format = &format_named(input.options.format, "--format");
    layout.because("format-option", "--format names the format");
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
  const bool all_understood = std::all_of(
      profile.elements.begin(), profile.elements.end(),
      [&](const auto& name) { return name == "g" || layout.markup.break_at({name}) != Break::none; });
  if (is_text || !all_understood)
    profile.input.note(
        fmt::format("left out the markup {}.{}", list, is_text ? " --format text keeps it." : ""));
}

}  // namespace

Layout detect_layout(Input& input) {
  Layout stated = stated_layout(input);
  const Profile profile(input);
  for (const Family& family : families) {
    if (stated.format != nullptr && !is_among(stated.format->name, family.formats)) continue;
    Layout layout = stated;
    if (family.takes_markup) layout.markup = profile.markup;
    if (!family.lay_out(profile, layout)) continue;
    if (family.takes_markup) speak_of_markup(profile, layout);
    return layout;
  }
  return stated;
}

Layout detect_list_layout(Input& input, bool names) {
  Layout layout = stated_layout(input);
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

}  // namespace cotag

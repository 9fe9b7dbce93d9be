#include <array>

#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/stream/format.hpp"

namespace cotag {

extern const Format json_format, jsonl_format, trees_format, conllu_format, tsv_format, slash_format,
    underscore_format, csv_format, conll_format, text_format, webanno_format, brat_format, elan_format,
    toolbox_format, flextext_format;

std::span<const Format* const> formats() {
  static constexpr std::array all{&jsonl_format, &json_format,       &trees_format,   &conllu_format,
                                  &slash_format, &underscore_format, &tsv_format,     &csv_format,
                                  &conll_format, &text_format,       &webanno_format, &brat_format,
                                  &elan_format,  &toolbox_format,    &flextext_format};
  return all;
}

std::vector<std::string> format_names() {
  std::vector<std::string> names;
  for (const Format* format : formats()) names.emplace_back(format->name);
  std::sort(names.begin(), names.end());
  return names;
}

const Format& format_named(std::string_view name, std::string_view option) {
  const std::string lower = ascii_lower(name);
  for (const Format* format : formats()) {
    if (format->name == lower || is_among(lower, format->aliases)) return *format;
  }
  fail(Fault::usage, "{} {} is not a known format. {}", option, shown(name),
       suggest_name(lower, format_names()));
}

}  // namespace cotag

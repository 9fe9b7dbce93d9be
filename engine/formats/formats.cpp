// The list of formats, and the choice among them by a name.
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
  std::ranges::sort(names);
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

std::string default_output_format(const std::string& output_path, const std::string& input_format) {
  const size_t dot = output_path.rfind('.');
  const std::string extension = dot == npos ? "" : ascii_lower(output_path.substr(dot + 1));
  if (is_among(extension, "gz bz2 xz zst zip xlsx xls ods")) {
    fail(Fault::usage, "cotag does not write .{} files. Write plain text, such as .conllu, .tsv or .csv.",
         extension);
  }
  for (const Format* format : formats()) {
    if (is_among(extension, format->extensions)) return std::string(format->name);
  }
  return is_among(input_format, "conllu json jsonl") ? input_format : "tsv";
}

std::unique_ptr<Writer> make_writer(const WriteOptions& options) {
  const Format& format = format_named(options.format, "--to");
  if (format.writer == nullptr)
    fail(Fault::usage, "cotag reads {} but does not write that format. Use --to slash or tsv.", format.title);
  if (options.sheet && !format.writes_sheets)
    fail(Fault::usage, "a sheet to label cannot be {}. Use --to csv, tsv or conllu.", format.title);
  return format.writer(options);
}

}  // namespace cotag

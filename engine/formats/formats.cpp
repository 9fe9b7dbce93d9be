// The list of formats, and the choice among them by a name.
#include <array>

#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/stream/format.hpp"

namespace cotag {

extern const Format json_format, jsonl_format, trees_format, conllu_format, tsv_format, slash_format,
    underscore_format, csv_format, conll_format, text_format, webanno_format, brat_format, elan_format,
    toolbox_format, flextext_format, xml_format, vertical_format, xlsx_format, subtitles_format,
    textgrid_format, chat_format, cldf_format;
MakeWriter make_splicing_writer;

std::span<const Format* const> formats() {
  static constexpr std::array all{&jsonl_format,    &json_format,       &trees_format,     &conllu_format,
                                  &slash_format,    &underscore_format, &tsv_format,       &csv_format,
                                  &conll_format,    &text_format,       &webanno_format,   &brat_format,
                                  &elan_format,     &toolbox_format,    &flextext_format,  &xml_format,
                                  &vertical_format, &xlsx_format,       &subtitles_format, &textgrid_format,
                                  &chat_format,     &cldf_format};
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

namespace {

// Those that people ask for, and that a table must not pass for.
constexpr std::string_view foreign_extensions =
    "gz bz2 xz zst zip tar 7z xls xlsm ods doc docx odt rtf pdf epub htm html xhtml srt vtt textgrid cha lift "
    "parquet arrow feather spacy sqlite yaml yml xmi tmx xliff exb trs mrg";

std::string last_extension(const std::string& path) {
  const size_t dot = path.rfind('.');
  return dot == npos ? "" : ascii_lower(path.substr(dot + 1));
}

const Format* format_of_extension(const std::string& extension) {
  const auto found = std::ranges::find_if(
      formats(), [&](const Format* each) { return is_among(extension, each->extensions); });
  return found == formats().end() ? nullptr : *found;
}

}  // namespace

std::string default_output_format(const std::string& output_path, const std::string& input_format) {
  const std::string extension = last_extension(output_path);
  if (is_among(extension, foreign_extensions)) {
    fail(Fault::usage, "cotag does not write .{} files. Name the output .conllu, .csv, .xlsx, .jsonl or .vrt.",
         extension);
  }
  if (extension == "vrt" && input_format == "vrt") return "same";
  if (const Format* format = format_of_extension(extension)) return std::string(format->name);
  return is_among(input_format, "conllu json jsonl") ? input_format : "tsv";
}

std::string format_to_give_back(const std::string& named, const std::string& output_path) {
  if (ascii_lower(named) == "same") return "same";
  const Format* format =
      named.empty() ? format_of_extension(last_extension(output_path)) : &format_named(named, "--to");
  const bool is_same =
      format != nullptr && (format->writer == nullptr || (named.empty() && format->name == "vrt"));
  return is_same ? std::string(format->name) : "";
}

std::string usual_extension(const std::string& format) {
  const std::string_view all = format_named(format, "--to").extensions;
  return all.empty() ? (format_named(format, "--to").name == "webanno" ? "tsv" : "txt")
                     : std::string(all.substr(0, all.find(' ')));
}

std::unique_ptr<Writer> make_writer(const WriteOptions& options) {
  if (ascii_lower(options.format) == "same" && !options.sheet) return make_splicing_writer(options);
  const Format& format = format_named(options.format, "--to");
  if (format.writer == nullptr && format.splices && !options.sheet) return make_splicing_writer(options);
  if (format.writer == nullptr && !options.sheet)
    fail(Fault::usage, "cotag reads {} but does not write that format. Use --to conllu or tsv.", format.title);
  if (options.sheet && !format.writes_sheets)
    fail(Fault::usage, "a sheet to label cannot be {}. Use --to csv, xlsx, tsv or conllu.", format.title);
  return format.writer(options);
}

}  // namespace cotag

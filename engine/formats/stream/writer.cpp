#include "engine/formats/stream/writer.hpp"

#include "engine/core/text/characters.hpp"
#include "engine/formats/stream/format.hpp"

namespace cotag {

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

#include "engine/formats/stream/writer.hpp"

#include "engine/formats/stream/format.hpp"
#include "engine/text/characters.hpp"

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
    fail(Fault::usage, "cotag reads {} but does not write them. Use --to slash or tsv.", format.title);
  if (options.sheet && !format.writes_sheets)
    fail(Fault::usage, "a sheet to label cannot be {}. Use --to csv, tsv or conllu.", format.title);
  return format.writer(options);
}

Passage passage_of(const Corpus& corpus) {
  Passage passage;
  const auto store = [&](std::string_view text) {
    if (passage.text.size() + text.size() > UINT32_MAX)
      fail(Fault::input, "{} is too large to write at once. Use a part of it.", corpus.name());
    passage.text += text;
    return Passage::Slice{static_cast<uint32_t>(passage.text.size() - text.size()),
                          static_cast<uint32_t>(text.size())};
  };
  for (uint32_t token = 0; token < corpus.token_count(); ++token) {
    passage.words.push_back(store(corpus.written(token)));
    passage.tags.push_back(store(corpus.tag_name(token)));
  }
  const cotag_sentences raw = corpus.view().raw();
  passage.sentence_starts.assign(raw.sentence_starts, raw.sentence_starts + raw.sentence_count + 1);
  passage.document_starts.assign(raw.document_starts, raw.document_starts + raw.document_count);
  for (uint32_t sentence = 0; sentence < corpus.size(); ++sentence)
    passage.sentence_lines.push_back(corpus.line(sentence));
  if (!corpus.empty() && corpus.line(0) > 0) passage.file = corpus.name();
  return passage;
}

}  // namespace cotag

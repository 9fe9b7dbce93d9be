// Whole inputs, read into a corpus.

#include "engine/core/base/lists.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/splitting/habits.hpp"
#include "engine/formats/bytes/byte_source.hpp"
#include "engine/formats/stream/input.hpp"
#include "engine/formats/stream/reader.hpp"

namespace cotag {
namespace {

[[noreturn]] void refuse_untagged(const Corpus& corpus, const Reader& reader) {
  const std::string format = reader.format();
  const char* remedy =
      format == "conllu" ? "If they are in another column, name it, as in --column xpos."
      : format == "text"
          ? "Give a labelled file: CoNLL-U, word<TAB>tag or word/TAG. If it is one, name its --format."
      : is_among(format, "toolbox flextext eaf")
          ? "Fill in the tags, or name their column with --column. For glosses, give --layers morphemes,gloss."
          : "Fill in the tags, or name their column with --column.";
  fail(Fault::input, "{}: no word has a tag, here or below (read as {}). {}",
       corpus.line(0) > 0 ? corpus.place(0) : corpus.name(), reader.description(), remedy);
}

}  // namespace

void append_as_read(const Document& document, Expect expect, bool keep_source, Corpus& corpus) {
  // A line of one of a folder's files would be no place in the folder.
  append_words(document, expect != Expect::text ? &document.tags : nullptr, corpus,
               document.file == corpus.name());
  // A copy has no spare room, and the reader can fill its buffers again.
  // Raw text may have to be split again.
  if (keep_source || document.source == Document::Source::raw_text)
    corpus.set_sources(corpus.size() - document.size(), document.size(),
                       std::make_shared<const Document>(document));
}

Corpus read_all(Reader& reader, const std::string& name, Expect expect, bool keep_source) {
  Corpus corpus;
  corpus.set_name(name);
  for (Document document; reader.next(document);) append_as_read(document, expect, keep_source, corpus);
  if (corpus.empty()) refuse_empty(name);
  if (expect == Expect::labelled && corpus.tagged_count() == 0) refuse_untagged(corpus, reader);
  return corpus;
}

Corpus read_corpus(const Runtime& runtime, const std::string& path, const ReadOptions& options,
                   std::string* format) {
  ReadOptions patient = options;
  patient.patient = true;
  const auto reader = open_reader(runtime, path, patient);
  Corpus corpus = read_all(*reader, input_name(path), options.expect, options.keep_source);
  if (format != nullptr) *format = reader->format();
  return corpus;
}

ParallelSide side_of(Corpus corpus) {
  const uint32_t count = corpus.size();
  return {std::move(corpus), numbers_between(0, count), count};
}

ParallelSide read_parallel_side(const Runtime& runtime, const std::string& path, ReadOptions options) {
  options.line_for_line = true;
  options.patient = true;
  const auto reader = open_reader(runtime, path, options);
  ParallelSide side = side_of(read_all(*reader, input_name(path), options.expect, options.keep_source));
  if (reader->format() != "text") return side;
  if (side.corpus.line(0) == 0)
    fail(Fault::usage, "{} is a folder, but a side of a parallel text is one file. Join its files.", path);
  for (uint32_t& row : side.rows) row = side.corpus.line(row) - 1;
  side.row_count = reader->line_count();
  return side;
}

std::string learn_token_habits(const Corpus& seed) { return Habits::learn(seed.view()).store(); }

}  // namespace cotag

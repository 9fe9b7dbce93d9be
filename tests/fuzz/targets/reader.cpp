// One reader, named by COTAG_FUZZ_FORMAT ("detect" names none); without that variable, each in turn. What is
// read must be sound, and must come back the same from any format that agrees to write it.
#include "engine/formats/stream/reader.hpp"

#include <algorithm>
#include <array>

#include "engine/core/text/unicode.hpp"
#include "engine/formats/bytes/encoding_guess.hpp"
#include "engine/formats/check/check.hpp"
#include "engine/formats/stream/writer.hpp"
#include "tests/fuzz/target.hpp"

using namespace cotag;
using namespace cotag::fuzz;

namespace {

std::vector<Document> read(const std::string& bytes, const ReadOptions& options) {
  std::vector<Document> documents;
  const auto reader = open_reader_on_bytes(Runtime(1), "in", bytes, options);
  // A few compressed bytes can stand for a great many.
  for (Document document; documents.size() < 2 && reader->next(document);) documents.push_back(document);
  return documents;
}

std::string checked_words(const std::vector<Document>& documents) {
  std::string words;
  for (const Document& document : documents) {
    require(document.size() > 0 && document.sentence_lines.size() == document.size(),
            "a line for each sentence");
    require(document.tags.ids.size() <= document.words.size(), "no tag without a word");
    require(document.word_lines.empty() || document.word_lines.size() == document.words.size(),
            "a line for each word");
    for (uint32_t sentence = 0, word = 0; sentence < document.size(); ++sentence) {
      for (; word < document.sentence_starts[sentence + 1]; ++word) {
        require(!document.word(word).empty(), "no empty word");
        words.append(document.word(word)).append("\t").append(document.tags[word]).append("\n");
      }
      words += '\n';
    }
  }
  require(find_invalid_utf8(words) == std::string::npos && words.find('\0') == std::string::npos, "UTF-8");
  return words;
}

void write_and_read_back(std::vector<Document> documents, const std::string& format) {
  std::string written;
  const std::string refusal = refusal_of([&] {
    const auto writer = make_writer({format});
    for (const Document& document : documents) writer->write(document, written);
    writer->finish(written);
  });
  // A first word that spells the signature of another kind of file is refused on reading, which is not silent.
  if (!refusal.empty() || !binary_kind(written).empty() || written.starts_with("BZh")) return;
  if (format == "text")
    std::for_each(documents.begin(), documents.end(), [](Document& each) { each.tags = Annotation(); });
  std::string again;
  const std::string error = refusal_of([&] {
    again = checked_words(read(written, {.format = format, .tokenization = Tokenization::tokenized}));
  });
  require(again == checked_words(documents),
          format + " reads back the same. " + error + "\n" + written + "\nas\n" + again);
}

void try_reader(const std::string& bytes, const std::string& format, size_t choice) {
  constexpr std::array outputs{"tsv", "conll", "conllu", "csv", "json", "jsonl", "slash", "underscore", "text"};
  const ReadOptions options{.expect = static_cast<Expect>(choice % 3),
                            .format = format == "detect" ? "" : format};
  std::vector<Document> documents;
  const std::string refusal = refusal_of([&] { documents = read(bytes, options); });
  require(refusal.empty() || refusal.starts_with("in:"), "a refusal gives its place: " + refusal);
  if (checked_words(documents).empty() || documents.size() > 1) return;
  // Where text is expected, tags that would be refused are let through.
  if (options.expect == Expect::text) documents[0].tags = Annotation();
  // Beside further columns, a reader may rightly take another for the tags, so those are only written.
  for (const char* output : {outputs[choice / 3 % outputs.size()], "webanno", "eaf"}) {
    refusal_of([&] {
      std::string written;
      const auto writer = make_writer({output});
      writer->write(documents[0], written);
      writer->finish(written);
    });
  }
  documents[0].columns.clear();
  documents[0].tags.name.clear();
  write_and_read_back(documents, outputs[choice / 3 % outputs.size()]);
  Corpus corpus;
  append_words(documents[0], &documents[0].tags, corpus);
  if (format == "detect")
    check_corpora(Runtime(1),
                  std::array{CheckedCorpus{&corpus, Role::seed}, CheckedCorpus{&corpus, Role::test}}, {});
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string bytes = bytes_of(data, size);
  std::vector<std::string> formats = format_names();
  formats.emplace_back("detect");
  if (const char* only = std::getenv("COTAG_FUZZ_FORMAT")) formats = {only};
  // The length picks what is expected and what is written, so that any sample file is a good input.
  for (const std::string& format : formats) try_reader(bytes, format, size);
  return 0;
}

// Reading any supported input, a passage at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/base/runtime.hpp"
#include "engine/core/corpus/corpus.hpp"
#include "engine/core/document/document.hpp"

namespace cotag {

// What the caller takes the input to be. It settles cases that the bytes alone do not.
enum class Expect { labelled, text, anything };

enum class Tokenization { detect, raw, tokenized };

// An empty string asks for detection.
struct ReadOptions {
  Expect expect = Expect::anything;                  // by the input's role, as a seed or a pool
  std::string format;                                // as --format takes it
  std::string encoding;                              // any name that ICU knows
  std::string column;                                // of the tags
  std::string word_column;                           // of the words, in a table or JSON
  std::string tiers;                                 // of interlinear text
  std::string elements;                              // of XML: those to read, with commas between them
  std::string skipped_elements;                      // and those to leave out
  Tokenization tokenization = Tokenization::detect;  // of plain text
  std::string token_habits;                          // from learn_token_habits
  // The further layers to read where a format passes over them, as CoNLL-U does over the keys of MISC; or
  // "all".
  std::vector<std::string> layers;
  // Each line of plain text is one sentence, even when raw, and an empty line ends no document.
  bool line_for_line = false;
  // Each line, record or cell is one sentence, even when raw.
  bool presegmented = false;
  // Its tags are only passed on. So none is made up for punctuation, and those that cotag has guessed count.
  bool passes_on = false;
  // A file is a document of its name, as those of a folder are.
  bool names_documents = false;
  std::string folder_name;  // before the names of a folder's files, to tell them from another input's
  // Passages remember their source for `--to same`, and leave out what cotag has added to it before. This is
  // "same" for any format that has room, or else the name of one.
  std::string gives_back;
  // Waits for whole passages however slow the input is, so that timing decides nothing.
  bool patient = false;
  // A corpus keeps the text, spacing, ranges, columns and comments of its sentences, for document_of.
  bool keep_source = false;
  // Hears of each thing, as "FILE:LINE: ...", that looks wrong but can be read past. Without it, the first few
  // are warnings, and a fatal one is refused.
  std::function<void(const std::string& message, bool fatal)> on_flaw;
  // Hears of each stretch of a file's bytes, as they are stored.
  std::function<void(size_t count)> on_bytes;
};

// Why an input is read as it is.
struct Reason {
  std::string rule;  // its name, such as "header"
  std::string text;  // a clause, such as "line 1 names the columns"
};

class Reader {
 public:
  virtual ~Reader() = default;

  // Replaces the passage with the next one, or returns false at the end. From a terminal or a slow pipe it
  // gives what has come so far. Documents are cut between passages only when they are very long.
  // Only a passage that has an `original` may lack sentences.
  virtual bool next(Document& document) = 0;
  // The name of the format, as --format takes it.
  virtual std::string format() const = 0;
  // What the input has been taken to be so far, such as "CoNLL-U, gzip, UTF-8, tags in UPOS".
  virtual std::string description() const = 0;
  // In a folder, each rule gives its reason for the first file that it applied to.
  virtual std::vector<Reason> reasons() const = 0;
  // How many lines have been read, with the empty ones.
  virtual uint32_t line_count() const = 0;
};

// `path` is a file, a folder, a pipe, or "-" for standard input.
std::unique_ptr<Reader> open_reader(const Runtime& runtime, const std::string& path,
                                    const ReadOptions& options);

// The bytes of a file that is already in memory. `name` stands for its path.
std::unique_ptr<Reader> open_reader_on_bytes(const Runtime& runtime, const std::string& name, std::string bytes,
                                             const ReadOptions& options);

// As --format takes them.
std::vector<std::string> format_names();

// As read_all does with each passage. The corpus has its name already.
void append_as_read(const Document& document, Expect expect, bool keep_source, Corpus& corpus);

// Refuses an input with no sentence, and one with no tag when it is expected to be labelled. Where text
// is expected, it drops any tags.
Corpus read_corpus(const Runtime& runtime, const std::string& path, const ReadOptions& options,
                   std::string* format = nullptr);
// The same for a reader that is open; `name` is that of its file or folder.
Corpus read_all(Reader& reader, const std::string& name, Expect expect, bool keep_source = false);

// One side of a parallel text. A row is a line of plain text, or a sentence of any other format.
struct ParallelSide {
  Corpus corpus;
  std::vector<uint32_t> rows;  // of each sentence, from 0
  uint32_t row_count = 0;      // with the empty lines
};
// Each sentence is a row.
ParallelSide side_of(Corpus corpus);
ParallelSide read_parallel_side(const Runtime& runtime, const std::string& path, ReadOptions options);

// A word list or gazetteer: one sentence for each entry and each of its tags. With `spans`, an entry is a
// name, and its tag a span type; in a list of nothing but names, that is `sole_type`.
Corpus read_lexicon(const Runtime& runtime, const std::string& path, const ReadOptions& options, bool spans,
                    std::string_view sole_type = {});
// Whether it is a gazetteer, by its first entries. It opens the path, so a pipe cannot be read afterwards.
bool lists_names(const Runtime& runtime, const std::string& path, const ReadOptions& options);

// How the seed splits text into words, in a form that a model stores.
std::string learn_token_habits(const Corpus& seed);

}  // namespace cotag

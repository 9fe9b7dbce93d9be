// Reading any supported input, a passage at a time.
#pragma once

#include <memory>
#include <string>

#include "engine/base/runtime.hpp"
#include "engine/corpus/corpus.hpp"
#include "engine/formats/passage.hpp"

namespace cotag {

// What the caller takes the input to be. It settles cases that the bytes alone do not.
enum class Expect { labelled, text, anything };

enum class Tokenization { detect, raw, tokenized };

// An empty string asks for detection.
struct ReadOptions {
  Expect expect = Expect::anything;
  std::string format;
  std::string encoding;
  std::string column;
  Tokenization tokenization = Tokenization::detect;
  std::string token_habits;  // from learn_token_habits
};

class Reader {
 public:
  virtual ~Reader() = default;

  // Replaces the passage with the next one, or returns false at the end. From a terminal or a slow pipe it
  // gives what has come so far. Documents are cut between passages only when they are very long.
  virtual bool next(Passage& passage) = 0;
  // The name of the format, as --format takes it.
  virtual std::string format() const = 0;
};

// `path` is a file, a folder, a pipe, or "-" for standard input.
std::unique_ptr<Reader> open_reader(const Runtime& runtime, const std::string& path,
                                    const ReadOptions& options);

void append_passage(const Passage& passage, Corpus& corpus);

// Refuses an input with no sentence, and one with no tag when it is expected to be labelled.
Corpus read_corpus(const Runtime& runtime, const std::string& path, const ReadOptions& options);

// A word list or gazetteer: one sentence for each entry and each of its tags. With `spans`, an entry is a
// name, and its tag a span type.
Corpus read_lexicon(const Runtime& runtime, const std::string& path, const ReadOptions& options, bool spans);

// How the seed splits text into words, in a form that a model stores.
std::string learn_token_habits(const Corpus& seed);

}  // namespace cotag

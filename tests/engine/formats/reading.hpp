// Reading and writing in memory, for the tests of this folder.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/formats/stream/reader.hpp"
#include "engine/formats/stream/writer.hpp"
#include "tests/support/corpora.hpp"

inline constexpr std::string_view ferry = "The/DET ferry/NOUN left/VERB | We/PRON waited/VERB";

namespace cotag::testing {

// "The/DET ferry | ¶ Next": a bar between sentences, and a pilcrow before each document but the first.
inline std::string outline(Reader& reader) {
  std::string text;
  for (Document document; reader.next(document);) {
    for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
      if (!text.empty()) text += document.opens_context(sentence) ? "| ¶ " : "| ";
      for (uint32_t word = document.sentence_starts[sentence]; word < document.sentence_starts[sentence + 1];
           ++word) {
        text.append(document.word(word))
            .append(document.tags[word].empty() ? "" : "/")
            .append(document.tags[word])
            .append(" ");
      }
    }
  }
  return text.substr(0, text.size() - (text.empty() ? 0 : 1));
}

// The outline, or the message of the refusal.
inline std::string read(std::string bytes, const ReadOptions& options = {}, const std::string& name = "in") {
  try {
    return outline(*open_reader_on_bytes(Runtime(1), name, std::move(bytes), options));
  } catch (const std::exception& error) {
    return error.what();
  }
}

inline std::string convert(std::string bytes, const WriteOptions& to, const ReadOptions& options = {}) {
  const auto reader = open_reader_on_bytes(Runtime(1), "in", std::move(bytes), options);
  const auto writer = make_writer(to);
  std::string out;
  for (Document document; reader->next(document);) writer->write(document, out);
  writer->finish(out);
  return out;
}

// The notes and warnings of a reading, a line each.
inline std::string remarks_on(std::string bytes, const ReadOptions& options = {}) {
  Runtime runtime(1);
  std::string said;
  runtime.on_log([&](Level /*level*/, const std::string& message) { said += message + "\n"; });
  outline(*open_reader_on_bytes(runtime, "in", std::move(bytes), options));
  return said;
}

inline std::string repeated(std::string_view text, size_t count) {
  std::string all;
  for (size_t index = 0; index < count; ++index) all += text;
  return all;
}

inline std::string format_corpus(const Corpus& corpus, const WriteOptions& options) {
  const auto writer = make_writer(options);
  std::string out;
  writer->write(document_of(corpus), out);
  writer->finish(out);
  return out;
}

}  // namespace cotag::testing

// Shows the whole text when the part is missing.
#define CHECK_HAS(text, part) CHECK_MESSAGE(cotag::testing::contains(text, part), std::string(text))

// A stretch of whole sentences, as a reader found them and a writer needs them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/corpus/corpus.hpp"

namespace cotag {

// Owns its text, so it can move from thread to thread.
struct Passage {
  struct Slice {
    uint32_t end() const { return offset + length; }

    uint32_t offset = 0;
    uint32_t length = 0;
  };

  // A written token that stands for the words [first, end), as `du` does for `de le`. Their slices lie inside
  // it or anywhere else in `text`.
  struct Range {
    uint32_t first = 0;
    uint32_t end = 0;
    Slice written;
  };

  // One value a word, which is empty when unknown. A literal "_" of feats and lemma is kept.
  struct Column {
    std::string name;  // see layer_names.hpp; any other column has its own name
    std::vector<Slice> values;
  };

  // What a sentence's words were taken from. With any text, its tokens lie in `text` in their order, and what
  // is between two slices is what was written between them.
  enum class Source : uint8_t {
    none,            // a list of words
    tokenized_text,  // every word has blanks around it, so they say nothing
    raw_text,        // cotag found the words, and may split the text again
    split_text,      // the input gave the words, and their text or spacing too
  };

  // What the input says of one sentence.
  struct Details {
    Source source = Source::none;
    bool touches_next = false;  // of split text: no space comes before the next sentence
    Slice id;
    Slice comments;  // whole lines, as CoNLL-U has them
    Slice rows;      // from CoNLL-U: all lines after the comments
  };

  // All of a file, for a writer that gives it back with more in it.
  struct Original {
    virtual ~Original() = default;
  };

  std::string text;  // UTF-8
  std::vector<Slice> words;
  std::vector<Slice> tags;                   // none, or one a word; empty when unknown. Spans are IOB2.
  std::vector<uint32_t> sentence_starts{0};  // word indices, with the end last
  std::vector<uint32_t> sentence_lines;
  std::vector<uint32_t> document_starts;  // the sentences that open a document
  std::vector<Range> ranges;              // in their order
  std::vector<Column> columns;
  std::vector<Asked> asked;      // the marks of a sheet, up to the last word that has one
  std::string tag_column;        // the name of the column that `tags` came from; empty when unknown
  Source source = Source::none;  // of every sentence; `none` too when they differ
  std::vector<Details> details;  // none, or one a sentence. A passage of raw text has none.

  // The rest is known only when a reader made the passage.
  std::string file;
  std::vector<uint32_t> word_lines;         // none when each word is on its sentence's line
  std::optional<uint64_t> first_character;  // for plain text, where `text` starts in the file
  std::string conllu_columns;               // their names, when they are not the usual ten
  std::shared_ptr<const Original> original;
  std::optional<uint32_t> source_end;  // where `append` began

  uint32_t size() const { return static_cast<uint32_t>(sentence_starts.size() - 1); }
  std::string_view at(Slice slice) const { return {text.data() + slice.offset, slice.length}; }
  std::string_view word(size_t index) const { return at(words[index]); }
  std::string_view tag(size_t index) const { return tags.empty() ? std::string_view() : at(tags[index]); }
  // 0 when unknown.
  uint32_t line(uint32_t sentence, size_t word) const {
    if (!word_lines.empty()) return word_lines[word];
    return sentence < sentence_lines.size() ? sentence_lines[sentence] : 0;
  }
  Details details_of(uint32_t sentence) const { return details.empty() ? Details{source} : details[sentence]; }
  // Null when there is none.
  const Column* column(std::string_view name) const {
    for (const Column& each : columns) {
      if (each.name == name) return &each;
    }
    return nullptr;
  }

  // Adds a spelling that is no part of the source, such as a word of a range.
  Slice append(std::string_view spelling) {
    const auto offset = static_cast<uint32_t>(text.size());
    source_end = source_end.value_or(offset);
    text += spelling;
    return {offset, static_cast<uint32_t>(spelling.size())};
  }
  // `text` without what was appended.
  std::string_view source_text() const { return {text.data(), source_end.value_or(text.size())}; }
};

}  // namespace cotag

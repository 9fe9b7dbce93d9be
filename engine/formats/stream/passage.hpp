// A stretch of whole sentences, as a reader found them and a writer needs them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cotag {

// Owns its text, so it can move from thread to thread.
struct Passage {
  struct Slice {
    uint32_t offset = 0;
    uint32_t length = 0;
  };

  // What `text` is, apart from a place for the words and tags to lie.
  enum class Source {
    none,
    running_text,  // sentences as they were written, with their spaces
    conllu,        // the lines of the file
  };

  std::string text;  // UTF-8
  std::vector<Slice> words;
  std::vector<Slice> tags;                   // none, or one a word; empty when unknown. Spans are IOB2.
  std::vector<uint32_t> sentence_starts{0};  // word indices, with the end last
  std::vector<uint32_t> sentence_lines;
  std::vector<uint32_t> document_starts;  // the sentences that open a document

  // The rest is known only when a reader made the passage.
  std::string file;
  std::vector<uint32_t> word_lines;  // none when each word is on its sentence's line
  Source source = Source::none;
  std::optional<uint64_t> first_character;  // for plain text, where `text` starts in the file
  std::string conllu_columns;               // their names, when they are not the usual ten

  uint32_t size() const { return static_cast<uint32_t>(sentence_starts.size() - 1); }
  std::string_view at(Slice slice) const { return {text.data() + slice.offset, slice.length}; }
  std::string_view word(size_t index) const { return at(words[index]); }
  std::string_view tag(size_t index) const { return tags.empty() ? std::string_view() : at(tags[index]); }
  // 0 when unknown.
  uint32_t line(uint32_t sentence, size_t word) const {
    if (!word_lines.empty()) return word_lines[word];
    return sentence < sentence_lines.size() ? sentence_lines[sentence] : 0;
  }
};

}  // namespace cotag

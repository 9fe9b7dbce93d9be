// The one data model: a text as it was written, its sentences, tokens and words as places in it, and their
// values.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/corpus/corpus.hpp"
#include "engine/core/document/annotation.hpp"

namespace cotag {

// A reader hands on a **passage** at a time: a long document comes in several of these, and short ones share
// one. It owns its text, so it can move from thread to thread.
struct Document {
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

  using Metadata = std::vector<std::pair<std::string, std::string>>;

  // What is known of a document as a whole.
  struct Header {
    std::string id;
    Metadata metadata;
    bool is_record = false;  // a tagger is not told of it, so that a record's id does not change its tags
  };

  // A paragraph, an utterance or the like: the sentences from an offset in `text` up to the next part. So it
  // stays where it is when the text is split again.
  struct Part {
    uint32_t offset = 0;
    bool opens_paragraph = false;
    Metadata metadata;                    // of each of its sentences
    std::optional<uint64_t> utf16_start;  // in the file's text, where the file says so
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

  // What a passage was read from, for the writer that gives the file back with more in it.
  struct Original {
    virtual ~Original() = default;
  };

  std::string text;  // UTF-8
  std::vector<Slice> words;
  std::vector<uint32_t> sentence_starts{0};  // word indices, with the end last
  std::vector<uint32_t> sentence_lines;
  std::vector<uint32_t> document_starts;  // the sentences that open a document
  std::vector<Header> headers;            // of those, up to the last that has one
  std::vector<Part> parts;
  std::vector<Range> ranges;  // in their order

  // Who gave a value is told by where it stands. A person's are labels: `tags` is the column that --column
  // picks, with spans as IOB2, and `columns` are the others. A model's are guesses.
  Annotation tags;
  std::vector<Annotation> columns;
  std::vector<Annotation> guesses;
  std::vector<Asked> asked;  // the marks of a sheet, up to the last word that has one

  Source source = Source::none;  // of every sentence; `none` too when they differ
  std::vector<Details> details;  // none, or one a sentence. Raw text has none, unless it keeps its sentences.

  bool keeps_sentences = false;  // of raw text: the user gave them, and only their words may change

  // The rest is known only when a reader made the document.
  std::string file;
  std::string tag_heading;           // what a table calls its tags, where that is no general word for them
  std::vector<uint32_t> word_lines;  // none when each word is on its sentence's line
  std::optional<uint64_t> first_character;  // for plain text, where `text` starts in the file
  std::string conllu_columns;               // their names, when they are not the usual ten
  std::shared_ptr<const Original> original;
  std::optional<uint32_t> source_end;  // where `append` began

  uint32_t size() const { return static_cast<uint32_t>(sentence_starts.size() - 1); }
  std::string_view at(Slice slice) const { return {text.data() + slice.offset, slice.length}; }
  std::string_view word(size_t index) const { return at(words[index]); }
  // 0 when unknown.
  uint32_t line(uint32_t sentence, size_t word) const {
    if (!word_lines.empty()) return word_lines[word];
    return sentence < sentence_lines.size() ? sentence_lines[sentence] : 0;
  }
  Details details_of(uint32_t sentence) const { return details.empty() ? Details{source} : details[sentence]; }
  // The labels of a layer, in whichever column; null when there are none.
  const Annotation* labels(std::string_view layer) const {
    const Annotation* column = find_layer(columns, layer);
    const bool in_tags = layer == tags.name || (!layer.empty() && layer == tag_heading);
    return column == nullptr && in_tags ? &tags : column;
  }
  // Makes it if it is new.
  Annotation& column(std::string_view layer) {
    Annotation* found = find_layer(columns, layer);
    return found != nullptr ? *found : columns.emplace_back(std::string(layer));
  }
  // That of the document which this sentence opens; null when it opens none.
  const Header* header_at(uint32_t sentence) const;
  // The same for a tagger.
  bool opens_context(uint32_t sentence) const {
    const Header* header = header_at(sentence);
    return header != nullptr && !header->is_record;
  }
  // The sentence that is added next opens a document.
  void begin_document(Header header);
  void begin_document() { begin_document(Header()); }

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

// The words, and with `tags` those too. Without `with_lines`, its lines are taken for no place in the corpus.
void append_words(const Document& document, const Annotation* tags, Corpus& corpus, bool with_lines = true);
// The same with its own tags, and the corpus keeps the document as the source of its sentences.
void append_document(const std::shared_ptr<const Document>& document, Corpus& corpus);
// The whole corpus, with its tags and marks, its words as the user wrote them, and what it keeps of their
// sources.
Document document_of(const Corpus& corpus);

}  // namespace cotag

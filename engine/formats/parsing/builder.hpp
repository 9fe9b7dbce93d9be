// Gathers the words that a parser finds, holds them to the limits, and hands them on as passages.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/core/document/document.hpp"
#include "engine/formats/splicing/splice.hpp"
#include "engine/formats/stream/input.hpp"

namespace cotag {

// A sentence's text is all that was stored after the sentence before it ended.
class Builder {
 public:
  using Slice = Document::Slice;

  explicit Builder(const Input& input) : input_(input) { document_.file = input.name; }

  // For the fields that describe the source.
  Document& document() { return document_; }
  // By the header or key of their column.
  void name_tags(std::string_view heading);
  Slice store(std::string_view text, uint32_t line);

  // An empty tag, or "_", is unknown.
  void add(std::string_view word, std::string_view tag, uint32_t line);
  void add_stored(Slice word, std::string_view tag, uint32_t line);
  // Stores a line of tokenized text with its end, as a sentence.
  void add_tokenized_line(std::string_view text, uint32_t line, std::string_view id = {});

  // The index of a further column, which is made if it is new. Its name is as canonical_column gives it.
  size_t column(std::string_view name);
  // Of the word that was added last. "_" is unknown, except in feats, lemma and a layer that was asked for.
  void set_value(size_t column, std::string_view value, uint32_t line) {
    set_value(column, document_.at(store(value, line)));
  }
  // For a value that is in the stored text already, and so counts toward the limits.
  void set_value(size_t column, std::string_view value);
  void set_asked(Asked asked);
  // The open sentence's words [first, end) are written as one token. Ranges come in their order.
  void add_range(size_t first, size_t end, Slice written);
  // Of the open sentence.
  Document::Details& details() { return open_; }
  // Says that the open sentence, whose words are all there, was written so, which gives it its spacing. Changes
  // nothing and returns false unless its tokens spell the text.
  bool place_in(Slice text);

  // Does nothing when the sentence has no word.
  void end_sentence();
  void begin_document(std::string_view id = {});
  // Of the document that has just been begun; null later.
  Document::Header* header() { return pending_ ? &*pending_ : nullptr; }
  // A record with a text of its own, which may have no id.
  void begin_record(std::string id, Document::Metadata metadata);
  // Of the sentences to come. Neither ends the open sentence, and so each must come before its first word.
  void begin_paragraph() { next_part().opens_paragraph = true; }
  void describe(Document::Metadata metadata);
  Document::Part& next_part();

  // For `--to same`: the text that is stored between the two calls is a piece.
  void begin_piece();
  void end_piece(Annotate annotate);
  // The file up to this offset gets no more annotations, so whoever waits for it can have it.
  void pass_to(size_t offset) {
    if (input_.gives_back && is_between_pieces())
      end_piece([offset](const PieceWords& /*words*/, Splice& splice) { splice.copy_to(offset); });
  }
  bool has_pieces() const { return !pieces_.empty(); }
  // Whether the sentences so far could be handed on.
  bool is_between_pieces() const { return !piece_begin_; }
  size_t open_words() const { return document_.words.size() - document_.sentence_starts.back(); }

  // For a file whose writing takes most of the time and the memory.
  void keep_passages_short() { is_frugal_ = true; }
  // How many sentences to hand on now that more are to come; 0 to go on gathering.
  uint32_t due() const;
  uint32_t finished() const { return document_.size(); }
  // Moves the first sentences to `out`. With `last`, any text after them goes too. Returns their pieces.
  std::vector<Piece> take(uint32_t sentences, bool last, Document& out);
  // Of raw text: the open sentence was given as one, and only its words may change.
  void keep_sentence() { keeps_open_ = true; }

 private:
  uint32_t full_count() const;
  void move_parts(Document& head, uint32_t bytes);
  void check_word(size_t length, uint32_t line) const;
  void check_sentence(uint32_t line) const;

  const Input& input_;
  Document document_;
  std::vector<uint32_t> text_ends_;  // one a finished sentence
  Document::Details open_;
  std::string heading_;
  // A passage has sentences of one sort, so that raw text can be split again as a whole.
  enum class Sort : uint8_t { split, raw, raw_sentence };
  std::vector<Sort> sorts_;
  uint32_t source_change_ = 0;  // the first sentence of another sort
  bool keeps_open_ = false;
  std::vector<Piece> pieces_;
  std::optional<uint32_t> piece_begin_;
  uint32_t open_line_ = 0;
  std::optional<Document::Header> pending_;
  std::vector<bool> keeps_none_;  // of each column
  bool has_documents_ = false;
  bool is_frugal_ = false;
};

}  // namespace cotag

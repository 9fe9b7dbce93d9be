// What the formats with a sentence a line share: spaces between words, and a blank line between documents.
#pragma once

#include <cstdint>
#include <string>

#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {

class LineWriter : public ColumnWriter {
 public:
  using ColumnWriter::ColumnWriter;

 protected:
  // Of the words [first, end), without the line end.
  virtual void write_line(const Document& document, uint32_t first, uint32_t end, std::string& out) = 0;

  void lay_out(const Document& document, std::string& out) override {
    columns_.refuse_extras();
    columns_.refuse_words_with(all_blanks, "a blank");
    for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
      if (sentences_before_ + sentence > 0 && columns_.opens_document(sentence)) out += '\n';
      columns_.refuse_line_start(document.sentence_starts[sentence]);
      write_line(document, document.sentence_starts[sentence], document.sentence_starts[sentence + 1], out);
      out += '\n';
    }
  }
};

}  // namespace cotag

// Writing tokenized text, a sentence a line.
#include "engine/core/text/characters.hpp"
#include "engine/formats/writing/line_writer.hpp"

namespace cotag {
namespace {

class TextWriter : public LineWriter {
 public:
  using LineWriter::LineWriter;

 private:
  void write_line(const Document& document, uint32_t first, uint32_t end, std::string& out) override {
    if (end == first + 1) columns_.refuse_mark(first);
    for (uint32_t word = first; word < end; ++word) {
      if (has(document.word(word), ideographic_space)) columns_.refuse_word(word, "it has a blank");
      out.append(word > first ? " " : "").append(document.word(word));
    }
  }
};

}  // namespace

std::unique_ptr<Writer> make_text_writer(const WriteOptions& options) {
  return std::make_unique<TextWriter>(options);
}

}  // namespace cotag

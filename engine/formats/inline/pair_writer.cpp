// Writing word/TAG and word_TAG.
#include "engine/core/base/error.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/inline/pairs.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/writing/line_writer.hpp"

namespace cotag {
namespace {

template <char separator>
class PairWriter : public LineWriter {
 public:
  using LineWriter::LineWriter;

 private:
  void lay_out(const Document& document, std::string& out) override {
    columns_.refuse_tags_with(all_blanks, "a blank");
    spans_ = columns_.tags().names.find("O") != StringTable::absent;
    LineWriter::lay_out(document, out);
  }

  void write_line(const Document& document, uint32_t first, uint32_t end, std::string& out) override {
    const size_t line_start = out.size();
    bool bracketed = false;
    for (uint32_t word = first; word < end; ++word) {
      if (word > first) out += ' ';
      const std::string_view tag = columns_.tags()[word];
      const size_t start = out.size();
      out.append(document.word(word)).append(1, separator).append(tag.empty() ? "_" : tag);
      const std::string_view token = std::string_view(out).substr(start);
      bracketed = bracketed || (token[0] == '[' && token[1] != separator);
      std::string_view rest = token;
      if (take_token(rest, separator) != token ||
          split_pair(token, separator, spans_).word != document.word(word) ||
          (word == first && is_line_id(token)) || (bracketed && compound_end(token, separator) != npos)) {
        columns_.refuse_word(word, fmt::format("{} would be read back otherwise", shown(token)));
      }
    }
    const std::string_view line = std::string_view(out).substr(line_start);
    if (Markup().without_any(line).content != line && !markup_in(line).empty())
      columns_.refuse_word(first, "its sentence would be read back as markup");
  }

  bool spans_ = false;
};

}  // namespace

std::unique_ptr<Writer> make_slash_writer(const WriteOptions& options) {
  return std::make_unique<PairWriter<'/'>>(options);
}

std::unique_ptr<Writer> make_underscore_writer(const WriteOptions& options) {
  return std::make_unique<PairWriter<'_'>>(options);
}

}  // namespace cotag

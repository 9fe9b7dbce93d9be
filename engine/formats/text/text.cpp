// Plain text: raw, or tokenized with a sentence a line, or with a word a line.
#include "engine/core/text/look.hpp"
#include "engine/formats/parsing/layout.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/text/running_text.hpp"

namespace cotag {
namespace {

class WordLineParser : public Parser {
 public:
  WordLineParser(Input& input, const Layout& layout, Builder& builder)
      : Parser(input, builder), markup_(layout.markup) {}

  void read(std::string_view line, uint32_t number) override {
    if (strip_blanks(line).empty()) return builder_.end_sentence();
    const Markup::Line stripped = markup_.strip(strip_blanks(line));
    if (stripped.content == document_mark) return builder_.begin_document();
    if (has(stripped.content, '\t'))
      input_.refuse(number,
                    "this line has a tab, but those before it have one word each. Use one layout throughout.");
    warn_of_markup(input_, stripped.content, number);
    make_break(stripped, builder_);
    if (!stripped.content.empty()) builder_.add(stripped.content, {}, number);
    make_break(stripped.after, builder_);
  }

 private:
  const Markup& markup_;
};

// A blank line ends a document.
class TextParser : public Parser {
 public:
  TextParser(Input& input, const Layout& layout, Builder& builder)
      : Parser(input, builder), markup_(layout.markup), layout_(layout.text), text_(input, builder) {
    builder.document().first_character = 0;
    if (input.is_document) builder.begin_paragraph();
    if (layout_.has_documents && !input.is_document) builder.begin_document();
  }

  void read(std::string_view line, uint32_t number) override {
    // A byte-order mark where files were joined is a character of the file too.
    if (input_.marks > 0) line = indented_ = std::string(input_.marks, ' ').append(line);
    const bool has_documents = !input_.options.line_for_line;
    const Markup::Line stripped = markup_.strip(line);
    const std::string_view content = strip_blanks(stripped.content);
    if (content.empty() || (content == document_mark && has_documents)) {
      skip(line, number);
      builder_.store("\n", number);
      if (!has_documents) return;
      if (content.empty() && !strip_blanks(line).empty()) return make_break(stripped, builder_);
      if (content.empty() && input_.is_document) return builder_.begin_paragraph();
      if (started_) builder_.begin_document();
      return;
    }
    started_ = true;
    if (!input_.office.kind.empty()) builder_.begin_paragraph();
    if (input_.slow && !input_.format_named() && std::count(line.begin(), line.end(), '\t') > 1) {
      input_.flaw(
          number,
          "this line has columns, but the lines that came first were taken for plain text. Name the --format.");
    }
    if (!markup_.present || content.size() == strip_blanks(line).size()) return add(line, number);
    if (content.data() > strip_blanks(line).data()) skip({line.data(), content.data()}, number);
    if (has_documents) make_break(stripped, builder_);
    add(content, number);
    const std::string_view rest(content.data() + content.size(), line.data() + line.size());
    if (!strip_blanks(rest).empty()) skip(rest, number);
  }

  void finish() override { flush(); }

 private:
  static constexpr size_t long_paragraph = size_t{64} << 10U;
  // A line that is shorter, as a share of the width, has ended before it had to.
  static constexpr double least_full_line = 0.6;

  void add(std::string_view line, uint32_t number) {
    if (layout_.width == 0) return text_.add(layout_.tokenization, line, number);
    if (paragraph_.empty()) paragraph_line_ = number;
    paragraph_.append(line).push_back('\n');
    const std::string_view last = final_character(strip_blanks(line));
    const bool short_line =
        static_cast<double>(count_characters(line)) < least_full_line * static_cast<double>(layout_.width);
    if ((short_line && (is_final_mark(last) || !is_pause_mark(last) || last == ":")) ||
        paragraph_.size() > (is_final_mark(last) ? long_paragraph : 16 * long_paragraph))
      flush();
  }

  // Spaces take its place, so that what follows keeps its offset in the file.
  void skip(std::string_view text, uint32_t number) {
    flush();
    builder_.store(std::string(count_characters(text), ' '), number);
  }

  void flush() {
    if (paragraph_.empty()) return;
    paragraph_.pop_back();
    if (layout_.broken_words && layout_.broken_words->mend(paragraph_) && !std::exchange(has_mended_, true))
      input_.note(
          "words with a hyphen at a line's end are joined without it, unless the text has them with one "
          "elsewhere.");
    text_.add(layout_.tokenization, paragraph_, paragraph_line_);
    paragraph_.clear();
  }

  const Markup& markup_;
  const TextLayout& layout_;
  RunningText text_;
  bool has_mended_ = false;
  std::string indented_;
  std::string paragraph_;
  uint32_t paragraph_line_ = 0;
  bool started_ = false;
};

std::unique_ptr<Parser> make_text_parser(Input& input, const Layout& layout, Builder& builder) {
  return (layout.text.word_a_line ? make_parser<WordLineParser> : make_parser<TextParser>)(input, layout,
                                                                                           builder);
}

}  // namespace

MakeWriter make_text_writer;

extern const Format text_format{"text",           "txt plain",     "", "plain text", nullptr,
                                make_text_parser, make_text_writer};

}  // namespace cotag

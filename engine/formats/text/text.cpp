// Plain text: raw, or tokenized with a sentence a line, or with a word a line.
#include "engine/formats/stream/format.hpp"
#include "engine/formats/text/running_text.hpp"
#include "engine/formats/text/text_writer.hpp"
#include "engine/text/characters.hpp"
#include "engine/text/spacing.hpp"

namespace cotag {
namespace {

bool has_a_word_a_line(const Input& input) {
  if (input.format_named() || input.slow || input.options.line_for_line ||
      input.options.tokenization == Tokenization::raw)
    return false;
  size_t words = 0;
  size_t stops = 0;
  size_t gaps = 0;
  Spacing spacing;
  for (size_t index = 0; index < input.sample.size(); ++index) {
    const std::string_view line = strip_blanks(input.sample[index]);
    if (has_any(line, is_blank) || (has(line, ideographic_space) && line != ideographic_space)) return false;
    words += line.empty() ? 0 : 1;
    stops += is_among(line, ". , ? ! 。 ，") ? 1 : 0;
    gaps += !line.empty() && words > 1 && strip_blanks(input.sample[index - 1]).empty() ? 1 : 0;
    spacing.add_line(line);
  }
  return words >= 2 * (gaps + 1) && stops + gaps > 0 && !spacing.is_raw().value_or(false);
}

class WordLineParser : public Parser {
 public:
  WordLineParser(Input& input, Builder& builder) : Parser(input, builder) {
    input.add_fact("a word a line");
    if (!input.expects_labels())
      input.note("read as tokenized text, a word a line. --format text makes each line a sentence.");
  }

  void read(std::string_view line, uint32_t number) override {
    line = strip_blanks(line);
    if (line.empty()) return builder_.end_sentence();
    if (line == document_mark) return builder_.begin_document();
    if (has(line, '\t'))
      input_.refuse(number,
                    "this line has a tab, but those before it have one word each. Use one layout throughout.");
    builder_.add(line, {}, number);
  }
};

// A blank line ends a document.
class TextParser : public Parser {
 public:
  TextParser(Input& input, Builder& builder) : Parser(input, builder), text_(input, builder) {
    builder.passage().first_character = 0;
    const auto is_empty = [](std::string_view line) { return strip_blanks(line).empty(); };
    const auto first = std::find_if_not(input.sample.begin(), input.sample.end(), is_empty);
    if (first != input.sample.end() && !input.slow) text_.choose(input.sample);
    if (input.options.line_for_line) return;
    const auto gap = std::find_if(first, input.sample.end(), is_empty);
    if (!std::all_of(gap, input.sample.end(), is_empty)) builder.begin_document();
    if (text_.is_raw()) width_ = wrapping_width(input.sample);
    if (width_ > 0) input.add_fact("lines joined into paragraphs");
    chooses_by_line_ = first == input.sample.end();
  }

  void read(std::string_view line, uint32_t number) override {
    const std::string_view content = strip_blanks(line);
    if (content.empty() || (content == document_mark && !input_.options.line_for_line)) {
      flush();
      builder_.store(line, number);
      builder_.store("\n", number);
      if (started_ && !input_.options.line_for_line) builder_.begin_document();
      return;
    }
    started_ = true;
    // Someone who types, or a program that asks line by line, may send both kinds.
    if (input_.slow || chooses_by_line_) text_.choose({&line, 1});
    if (input_.slow && !input_.format_named() && std::count(line.begin(), line.end(), '\t') > 1) {
      input_.flaw(number,
                  "this line has columns, but the lines that came first were taken for plain text. Name the "
                  "--format.");
    }
    if (width_ == 0) return text_.add(line, number);
    if (paragraph_.empty()) paragraph_line_ = number;
    paragraph_.append(line).push_back('\n');
    const bool short_line = count_characters(line) * 5 < width_ * 3 && content.back() != ',';
    if (short_line || paragraph_.size() > (content.back() == '.' ? long_paragraph : 16 * long_paragraph))
      flush();
  }

  void finish() override { flush(); }

 private:
  static constexpr size_t long_paragraph = size_t{64} << 10U;

  void flush() {
    if (paragraph_.empty()) return;
    paragraph_.pop_back();
    text_.add(paragraph_, paragraph_line_);
    paragraph_.clear();
  }

  RunningText text_;
  size_t width_ = 0;
  std::string paragraph_;
  uint32_t paragraph_line_ = 0;
  bool started_ = false;
  bool chooses_by_line_ = false;
};

std::unique_ptr<Parser> make_text_parser(Input& input, const Layout& /*layout*/, Builder& builder) {
  if (has_a_word_a_line(input)) return std::make_unique<WordLineParser>(input, builder);
  return std::make_unique<TextParser>(input, builder);
}

}  // namespace

extern const Format text_format{"text",           "txt plain",     "", "plain text", nullptr,
                                make_text_parser, make_text_writer};

}  // namespace cotag

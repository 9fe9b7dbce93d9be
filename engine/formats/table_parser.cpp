#include "engine/base/limits.hpp"
#include "engine/base/strings.hpp"
#include "engine/formats/running_text.hpp"
#include "engine/formats/table.hpp"
#include "engine/formats/table_columns.hpp"

namespace cotag {
namespace {

class TableParser : public Parser {
 public:
  TableParser(Input& input, Builder& builder, Layout layout)
      : Parser(input, builder), layout_(std::move(layout)), cells_(layout_.dialect), text_(input, builder) {
    settle_tag_column(input, layout_);
    if (!layout_.header.empty()) input.add_fact("a header");
    if (layout_.guessed_line > 0)
      input.flaw(layout_.guessed_line,
                 "this row is taken for a heading, and skipped. If it is a word, mend its tag.");
    lists_tags_ = layout_.holds_sentences && layout_.tag != npos && !input.expects_text();
    if (layout_.holds_sentences && !lists_tags_)
      text_.choose(std::vector<std::string_view>(layout_.first_texts.begin(), layout_.first_texts.end()));
  }

  void read(std::string_view line, uint32_t number) override {
    if (number < layout_.first_line) return;
    if (!cells_.is_open()) line_ = number;
    row_bytes_ = (cells_.is_open() ? row_bytes_ : 0) + line.size();
    if (number - line_ > most_lines_in_a_row || row_bytes_ > limits::line_bytes) refuse_open_quote();
    if (!cells_.read(line)) return;
    const RowKind kind = kind_of(cells_.all(), line, layout_, builder_.open_words() > 0);
    if (kind == RowKind::document) builder_.begin_document();
    if (kind == RowKind::gap && !layout_.ignores_gaps) builder_.end_sentence();
    if (kind != RowKind::word) return;
    if (repeats_header(cells_.all())) {
      builder_.end_sentence();
    } else if (layout_.holds_sentences) {
      add_sentences(cells_.all());
    } else {
      add_word(mended(cells_.all(), line));
    }
  }

  void finish() override {
    if (cells_.is_open()) refuse_open_quote();
    builder_.end_sentence();
    if (empty_tags_ == 0 || layout_.ours || input_.expects_text()) return;
    input_.flaw(first_empty_tag_, fmt::format("this row has no tag ({} in all). Such tags are read as unknown.",
                                              counted(empty_tags_, "row")));
  }

 private:
  static constexpr uint32_t most_lines_in_a_row = 1000;

  [[noreturn]] void refuse_open_quote() const {
    input_.refuse(line_, "a quote opens here and is never closed. Inside quotes, write a quote twice.");
  }

  // As when files are joined.
  bool repeats_header(Row row) const {
    return std::equal(row.begin(), row.end(), layout_.header.begin(), layout_.header.end());
  }

  bool is_usual_tag(std::string_view tag) const {
    return layout_.usual_tags.contains(tag) || is_well_known_tag(tag);
  }

  // A row of an odd width, put right where there is only one way to read it.
  Row mended(Row row, std::string_view line) {
    const char separator = layout_.dialect.separator;
    if (row.size() == layout_.width || layout_.tag == npos) return row;
    if (separator == '\t') {
      const bool shifted = row.size() > layout_.width && !cell_at(row, layout_.tag).empty() &&
                           !is_usual_tag(row[layout_.tag]) && is_usual_tag(row[layout_.tag + 1]);
      if (shifted)
        input_.refuse(line_, "this row has its tag one column later than the others. Take out the extra tab.");
      if (row.size() > 1) return row;
      mended_ = split_at_blanks(line, Cells::most);
      return mended_.size() == layout_.width && is_usual_tag(cell_at(mended_, layout_.tag)) ? Row(mended_)
                                                                                            : row;
    }
    if (row.size() < layout_.width) return row;
    if (row.size() == layout_.width + 1 && row[layout_.word].empty() && row[layout_.word + 1].empty() &&
        !cell_at(row, layout_.tag + 1).empty()) {
      // The separator itself is the word, and nobody quoted it.
      mended_.assign(row.begin(), row.end());
      mended_.erase(mended_.begin() + static_cast<ptrdiff_t>(layout_.word));
      mended_[layout_.word] = {&layout_.dialect.separator, 1};
      return mended_;
    }
    const bool padding = std::all_of(row.begin() + static_cast<ptrdiff_t>(layout_.width), row.end(),
                                     [](std::string_view cell) { return cell.empty(); });
    if (!padding && !is_usual_tag(cell_at(row, layout_.tag))) {
      input_.refuse(line_, "this row has {} where the others have {}. {}", counted(row.size(), "column"),
                    layout_.width,
                    separator == ' ' ? "If a word holds a space, put tabs between the columns."
                                     : "Put a word that holds the separator in quotes.");
    }
    return row;
  }

  // Whether the id in this column is a new one. An empty cell repeats the one above.
  static bool changes(Row row, size_t column, std::string& current) {
    const std::string_view id = cell_at(row, column);
    if (id.empty() || id == current) return false;
    current = id;
    return true;
  }

  void begin_sentence() {
    const auto number = parse_number(sentence_);
    if (numbers_sentences_ && *numbers_sentences_ != number.has_value()) {
      input_.flaw(line_,
                  fmt::format("the sentence id {} is not like the one above it. A new sentence starts here.",
                              shown(sentence_)));
    }
    numbers_sentences_ = number.has_value();
    builder_.end_sentence();
  }

  void follow_numbers(Row row) {
    if (changes(row, layout_.document, document_)) builder_.begin_document();
    if (changes(row, layout_.sentence, sentence_)) begin_sentence();
    const auto position =
        layout_.position == npos ? std::nullopt : parse_number(cell_at(row, layout_.position));
    if (!position) return;
    if (*position <= 1 && *position <= position_ && (!layout_.ours || *position < position_))
      builder_.end_sentence();
    if (layout_.ours && (builder_.open_words() == 0 ? *position > 1 : *position < position_)) {
      input_.refuse(
          line_,
          "word {} of sentence {} is out of order. Sort the rows by sentence_id, then {}, and keep them all.",
          *position, sentence_, word_number_column);
    }
    position_ = *position;
  }

  void add_word(Row row) {
    if (is_range_or_empty_node(cell_at(row, layout_.position)) &&
        !cell_at(row, layout_.position).ends_with(".0"))
      return;
    std::string_view word = cell_at(row, layout_.word);
    std::string_view tag = strip_no_break_spaces(cell_at(row, layout_.tag));
    // A gap may keep the number of its row or sentence.
    if (word.empty() && tag.empty() && row.size() > layout_.word && !layout_.ours)
      return builder_.end_sentence();
    if (word.empty())
      input_.refuse(line_, "this row has no word in column {}. Fill it in, or take the row out.",
                    layout_.column_name(layout_.word));
    if (has(word, '\n') || has(tag, '\n'))
      input_.refuse(line_,
                    "a quote opens here and closes on a later line. Inside quotes, write a quote twice.");
    follow_numbers(row);
    if (layout_.ours) {
      word = without_guard(word, true);
      tag = without_guard(tag, false);
    } else if (layout_.dialect.quoting == Quoting::anywhere && word.size() > 3 && word.starts_with("=\"") &&
               word.find('"', 2) + 1 == word.size()) {
      word = word.substr(2, word.size() - 3);
    }
    if (tag.empty() && layout_.tag != npos) note_empty_tag(word, row.size() > layout_.tag);
    builder_.add(word, tag, line_);
  }

  // Under a header, an empty cell is a word that is yet to be labelled.
  void note_empty_tag(std::string_view word, bool has_cell) {
    if (empty_tags_++ == 0) first_empty_tag_ = line_;
    if (input_.expects_text() || layout_.ours || (has_cell && !layout_.header.empty())) return;
    input_.refuse(line_, "{} has no tag in column {}. Add one, or _ if it is unknown.", shown(word),
                  layout_.column_name(layout_.tag));
  }

  void add_sentences(Row row) {
    if (changes(row, layout_.document, document_)) builder_.begin_document();
    const bool overflows = row.size() > layout_.width && layout_.word + 1 == layout_.width;
    if (overflows && !row.back().empty())
      input_.refuse(line_,
                    "this row has more columns than the others. Put its text in quotes, or use --format text.");
    if (!lists_tags_) {
      text_.add(cell_at(row, layout_.word), line_);
      return;
    }
    const auto words = split_at_blanks(cell_at(row, layout_.word), limits::sentence_words + 1);
    const auto tags = split_at_blanks(cell_at(row, layout_.tag), limits::sentence_words + 1);
    if (words.size() != tags.size()) {
      input_.refuse(line_, "this row has {} and {}. Give one tag a word, with spaces between them.",
                    counted(words.size(), "word"), counted(tags.size(), "tag"));
    }
    for (size_t index = 0; index < words.size(); ++index) builder_.add(words[index], tags[index], line_);
    builder_.end_sentence();
  }

  Layout layout_;
  Cells cells_;
  RunningText text_;
  bool lists_tags_ = false;
  std::vector<std::string_view> mended_;
  uint32_t line_ = 0;  // where the row starts
  size_t row_bytes_ = 0;
  std::string document_;
  std::string sentence_;
  std::optional<bool> numbers_sentences_;
  double position_ = 0;
  size_t empty_tags_ = 0;
  uint32_t first_empty_tag_ = 0;
};

}  // namespace

std::unique_ptr<Parser> make_table_parser(Input& input, Builder& builder, Layout layout) {
  return std::make_unique<TableParser>(input, builder, std::move(layout));
}

double share_of_lines_with(const Input& input, char separator) {
  double lines = 0;
  double with = 0;
  for (const std::string_view line : input.sample) {
    if (strip_blanks(line).empty() ||
        ((line[0] == '#' || line[0] == '<' || line.starts_with(document_mark)) && !has(line, separator)))
      continue;
    with += has(line, separator) ? 1 : 0;
    if (++lines == 200) break;
  }
  return with / std::max(lines, 1.0);
}

}  // namespace cotag

#include "engine/base/limits.hpp"
#include "engine/base/strings.hpp"
#include "engine/formats/detect/table_columns.hpp"
#include "engine/formats/table/row_kinds.hpp"
#include "engine/formats/table/row_mending.hpp"
#include "engine/formats/table/row_numbers.hpp"
#include "engine/formats/table/table.hpp"
#include "engine/formats/text/running_text.hpp"
#include "engine/text/encoding_guess.hpp"

namespace cotag {
namespace {

class TableParser : public Parser {
 public:
  TableParser(Input& input, Builder& builder, TableLayout layout)
      : Parser(input, builder),
        layout_(std::move(layout)),
        cells_(layout_.dialect),
        text_(input, builder),
        mender_(input, layout_),
        numbers_(input, builder, layout_) {
    settle_columns(input, layout_);
    if (!layout_.header.empty()) input.add_fact("a header");
    if (layout_.guessed_line > 0)
      input.flaw(layout_.guessed_line,
                 "this row is taken for a heading, and skipped. If it is a word, mend its tag.");
    lists_tags_ = layout_.holds_sentences && layout_.tag != npos && !input.expects_text();
    const auto& texts = layout_.first_texts;
    lists_words_ = lists_tags_ || layout_.lists_tags ||
                   (!texts.empty() && std::all_of(texts.begin(), texts.end(), [](const std::string& text) {
                     return parse_list(text).has_value();
                   }));
    if (layout_.holds_sentences && !lists_words_)
      text_.choose(std::vector<std::string_view>(texts.begin(), texts.end()));
  }

  void read(std::string_view line, uint32_t number) override {
    if (number < layout_.first_line) return;
    const bool spans_lines = cells_.is_open();
    if (!spans_lines) line_ = number;
    row_bytes_ = (spans_lines ? row_bytes_ : 0) + line.size();
    if (number - line_ > most_lines_in_a_row || row_bytes_ > limits::line_bytes)
      input_.refuse_open_quote(line_);
    if (!cells_.read(line)) return;
    const RowKind kind = kind_of(cells_.all(), line, layout_, builder_.open_words() > 0);
    if (kind == RowKind::document) {
      builder_.begin_document();
      numbers_.start_again();
    }
    if (kind == RowKind::gap && !layout_.ignores_gaps) builder_.end_sentence();
    if (kind != RowKind::word) return;
    if (repeats_header(cells_.all())) {
      builder_.end_sentence();
      numbers_.start_again();
    } else if (layout_.holds_sentences) {
      add_sentences(cells_.all());
    } else {
      add_word(mender_.mended(cells_.all(), line, line_), spans_lines);
    }
  }

  void finish() override {
    if (cells_.is_open()) input_.refuse_open_quote(line_);
    builder_.end_sentence();
    if (empty_tags_ == 0 || layout_.ours || input_.expects_text()) return;
    input_.flaw(first_empty_tag_, fmt::format("this row has no tag ({} in all). Such tags are read as unknown.",
                                              counted(empty_tags_, "row")));
  }

 private:
  static constexpr uint32_t most_lines_in_a_row = 1000;

  // As when files are joined.
  bool repeats_header(Row row) const {
    return std::equal(row.begin(), row.end(), layout_.header.begin(), layout_.header.end());
  }

  // Between tabs a quote is a plain character, but Python's csv module still quotes a word that has one.
  std::string_view without_doubled_quotes(std::string_view cell, std::string& buffer) {
    if (layout_.dialect.quoting != Quoting::none || layout_.has_bare_quotes || input_.format_named() ||
        !is_quoted(cell) || !has(cell.substr(1, cell.size() - 2), '"'))
      return cell;
    input_.note("quotes that are written twice inside quotes are read as one. --format tsv keeps them.");
    buffer.clear();
    append_unquoted(cell, buffer);
    return buffer;
  }

  std::string_view restored(std::string_view word) {
    auto original = ungarbled(word);
    if (!original) return word;
    if (restored_.empty()) {
      input_.flaw(
          line_,
          fmt::format("{} is read as {}, and other words likewise: a spreadsheet has opened this "
                      "sheet as Windows-1252. Open it as UTF-8. --encoding utf-8 keeps the words as they are.",
                      shown(word), shown(*original)));
    }
    return restored_ = std::move(*original);
  }

  void add_word(Row row, bool spans_lines) {
    if (layout_.position != npos && numbers_.skips(row)) return;
    std::string_view word = cell_at(row, layout_.word);
    std::string_view tag = strip_no_break_spaces(cell_at(row, layout_.tag));
    // A gap may keep the number of its row or sentence.
    if (word.empty() && tag.empty() && row.size() > layout_.word && !layout_.ours)
      return builder_.end_sentence();
    if (word.empty())
      input_.refuse(line_, "this row has no word in column {}. Fill it in, or take the row out.",
                    layout_.column_name(layout_.word));
    if (spans_lines && (has(word, '\n') || has(tag, '\n')))
      input_.refuse(line_,
                    "a quote opens here and closes on a later line. Inside quotes, write a quote twice.");
    numbers_.follow(row, line_);
    if (word[0] == '"') word = without_doubled_quotes(word, unquoted_word_);
    if (tag.starts_with('"')) tag = without_doubled_quotes(tag, unquoted_tag_);
    if (layout_.garbled) word = restored(word);
    if (layout_.ours) {
      if (layout_.guarded) word = without_guard(word, true);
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
    numbers_.follow_document(row);
    mender_.check_text(row, line_);
    if (!lists_words_) return text_.add(cell_at(row, layout_.word), line_);
    const auto words = items_of(cell_at(row, layout_.word));
    const auto tags =
        lists_tags_ ? items_of(cell_at(row, layout_.tag)) : std::vector<std::string>(words.size());
    if (words.size() != tags.size()) {
      input_.refuse(line_, "this row has {} and {}. Give one tag a word, with spaces between them.",
                    counted(words.size(), "word"), counted(tags.size(), "tag"));
    }
    for (size_t index = 0; index < words.size(); ++index) {
      if (words[index].empty())
        input_.refuse(line_, "a word in this list is empty. Take it out, with its tag.");
      builder_.add(words[index], tags[index], line_);
    }
    builder_.end_sentence();
  }

  TableLayout layout_;
  Cells cells_;
  RunningText text_;
  RowMender mender_;
  RowNumbers numbers_;
  bool lists_tags_ = false;
  bool lists_words_ = false;  // a row's text is split already
  std::string unquoted_word_;
  std::string unquoted_tag_;
  std::string restored_;
  uint32_t line_ = 0;  // where the row starts
  size_t row_bytes_ = 0;
  size_t empty_tags_ = 0;
  uint32_t first_empty_tag_ = 0;
};

}  // namespace

std::unique_ptr<Parser> make_table_parser(Input& input, Builder& builder, TableLayout layout) {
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

// A word or a sentence in each row: TSV, CSV and the columns of the CoNLL shared tasks.
#include "engine/core/base/limits.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/look.hpp"
#include "engine/formats/bytes/encoding_guess.hpp"
#include "engine/formats/json/json_shapes.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/table/added_columns.hpp"
#include "engine/formats/table/row_kinds.hpp"
#include "engine/formats/table/row_mending.hpp"
#include "engine/formats/table/row_numbers.hpp"
#include "engine/formats/terms/column_names.hpp"
#include "engine/formats/text/running_text.hpp"

namespace cotag {
namespace {

bool has_flag(Row row, const CellFlag& flag) {
  if (flag.column >= row.size() || row[flag.column].size() < flag.item.size()) return false;
  return std::ranges::any_of(split(row[flag.column], '|'),
                             [&](const auto& item) { return is_named(item, flag.item); });
}

// Such as <TITLE>.
bool stands_alone(std::string_view word) {
  const std::optional<Element> element = element_at(word);
  return element && element->length == word.size();
}

class TableParser : public Parser {
 public:
  TableParser(Input& input, const Layout& layout, Builder& builder)
      : Parser(input, builder),
        layout_(layout),
        columns_(layout.columns),
        table_(layout.table),
        cells_(layout.dialect),
        text_(input, builder),
        mender_(input, layout),
        sentence_(input, builder, layout),
        numbers_(input, sentence_, layout),
        added_(input, layout) {
    builder.name_tags(without_guard(columns_.heading(columns_.tag), false));
    if (table_.row != TableLayout::Row::word) return;
    if (input.gives_back)
      sentence_.on_end = [this] { builder_.end_piece(added_.for_words(std::exchange(rows_, {}))); };
    has_metadata_ =
        std::ranges::any_of(columns_.header, [](const std::string& name) { return has(name, "::"); });
    for (const auto& [column, name] : columns_.further)
      further_.push_back({column, builder.column(name), usual_kind(name) == kinds::rewrites});
  }

  void read(std::string_view line, uint32_t number) override {
    const bool needs_declaration =
        columns_.header.empty() && table_.row == TableLayout::Row::word && !line.starts_with("<?xml");
    if (number == table_.declaring_line || (needs_declaration && !std::exchange(is_declared_, true)))
      builder_.end_piece(added_.for_declaration(number == table_.declaring_line ? line : "", input_.offset));
    const bool is_header = number + 1 == table_.first_line && !columns_.header.empty();
    if ((number >= table_.first_line || (is_header && input_.gives_back)) && number != table_.declaring_line)
      read_row(line, number, is_header);
    if (!cells_.is_open()) builder_.pass_to(input_.offset + line.size() + 1);
  }

  void read_row(std::string_view line, uint32_t number, bool is_header) {
    const bool spans_lines = cells_.is_open();
    if (!spans_lines) std::tie(line_, offset_) = std::pair(number, input_.offset);
    row_bytes_ = (spans_lines ? row_bytes_ : 0) + line.size();
    if (number - line_ > most_lines_in_a_row || row_bytes_ > limits::line_bytes)
      input_.refuse_open_quote(line_);
    if (!cells_.read(line)) return;
    const Row row = cells_.all();
    const RowKind kind = kind_of(row, line, layout_, sentence_.words() > 0 && !ended_);
    const bool is_empty_record = kind == RowKind::gap && table_.row != TableLayout::Row::word &&
                                 input_.gives_back && row.size() >= columns_.width;
    if (kind != RowKind::word && !is_header && !is_empty_record) return follow(kind, line);
    // As when files are joined.
    if (is_header || std::ranges::equal(row, columns_.header)) {
      sentence_.end();
      if (input_.gives_back) builder_.end_piece(added_.for_header(added_.place_of(cells_, offset_)));
      numbers_.start_again();
    } else if (table_.row != TableLayout::Row::word) {
      builder_.begin_piece();
      if (!is_empty_record) add_sentences(row);
      if (input_.gives_back)
        builder_.end_piece(
            added_.for_text(added_.place_of(cells_, offset_), cells_.with_blanks(columns_.word)));
    } else if ((row.size() < columns_.width || cell_at(row, columns_.word).empty()) &&
               is_space_row(row, line, layout_)) {
      input_.note("rows whose word is a space are left out.");
      sentence_.set_space(true);
      if (row.back().starts_with("B-")) opened_by_space_ = row.back();
    } else if (columns_.tag != npos && filled_cells(row) == 1 && !table_.ours &&
               stands_alone(cell_at(row, columns_.word))) {
      input_.note(fmt::format("rows such as {} have no tag, so they only part the sentences.",
                              shown(row[columns_.word])));
      sentence_.end();
    } else {
      add_word(mender_.mended(row, line, line_), spans_lines);
    }
  }

  void finish() override {
    if (cells_.is_open()) input_.refuse_open_quote(line_);
    sentence_.end();
    if (empty_tags_ == 0 || table_.ours || input_.expects_text()) return;
    input_.flaw(first_empty_tag_, fmt::format("this row has no tag ({} in all). Such tags are read as unknown.",
                                              counted(empty_tags_, "row")));
  }

 private:
  // TreeTagger's, for a word that it does not know.
  static constexpr std::string_view unknown_lemma = "<unknown>";
  static constexpr uint32_t most_lines_in_a_row = 1000;

  struct Further {
    size_t in_row;
    size_t in_document;
    bool is_lemma;
  };

  void follow(RowKind kind, std::string_view line) {
    if (kind == RowKind::document) {
      sentence_.begin_document();
      numbers_.start_again();
    }
    if (kind == RowKind::gap && !table_.ignores_gaps) sentence_.end();
    if (kind != RowKind::glue && sentence_.words() == 0 && strip_blanks(line).starts_with('<'))
      make_break(layout_.markup.without_any(line), builder_);
    if (kind == RowKind::glue) sentence_.set_space(false);
    if (line.starts_with('#')) sentence_.take_comment(line);
  }

  // Between tabs a quote is a plain character, but Python's csv module still quotes a word that has one.
  std::string_view without_doubled_quotes(std::string_view cell, std::string& buffer) {
    if (!table_.doubles_quotes || !is_quoted(cell) || !has(cell.substr(1, cell.size() - 2), '"')) return cell;
    input_.note("quotes that are written twice inside quotes are read as one. --format tsv keeps them.");
    buffer.clear();
    append_unquoted(cell, buffer);
    return buffer;
  }

  std::string_view restored(std::string_view word) {
    auto original = ungarbled(word);
    if (!original) return word;
    if (restored_.empty()) {
      input_.flaw(line_,
                  fmt::format("{} is read as {}, and other words likewise: a spreadsheet has opened this "
                              "sheet as Windows-1252. Open it as UTF-8. --encoding utf-8 keeps the words "
                              "as they are.",
                              shown(word), shown(*original)));
    }
    return restored_ = std::move(*original);
  }

  // Without what a spreadsheet, or a writer for one, has put around it. It lasts until the next call.
  std::string_view plain_word(std::string_view word) {
    if (word.starts_with('"')) word = without_doubled_quotes(word, unquoted_word_);
    if (table_.has_references && has(word, '&')) word = unquoted_word_ = without_references(word);
    if (table_.garbled) word = restored(word);
    if (table_.ours) return table_.guarded ? without_guard(word, true) : word;
    const bool formula = layout_.dialect.quoting == Quoting::anywhere && word.size() > 3 &&
                         word.starts_with("=\"") && word.find('"', 2) + 1 == word.size();
    return formula ? word.substr(2, word.size() - 3) : word;
  }

  std::string_view plain_tag(std::string_view tag) {
    if (tag.starts_with('"')) tag = without_doubled_quotes(tag, unquoted_tag_);
    if (table_.has_references && has(tag, '&')) tag = unquoted_tag_ = without_references(tag);
    return table_.ours && !table_.is_bare ? without_guard(tag, false) : tag;
  }

  void add_word(Row row, bool spans_lines) {
    if (columns_.position != npos && numbers_.skips(row)) return;
    std::string_view word = cell_at(row, columns_.word);
    std::string_view tag = strip_no_break_spaces(cell_at(row, columns_.tag));
    // A gap may keep the number of its row or sentence.
    if (word.empty() && tag.empty() && row.size() > columns_.word && !table_.ours) return sentence_.end();
    // As when the word was a byte-order mark, where files were joined.
    if (word.empty() && (tag == "O" || tag.starts_with("I-")) && !table_.ours)
      return input_.flaw(line_, "this row has no word, and is left out.");
    if (word.empty()) {
      input_.refuse(line_, "this row has no word in column {}. Fill it in, or take the row out.",
                    columns_.name(columns_.word));
    }
    if (spans_lines && (has(word, '\n') || has(tag, '\n')))
      input_.refuse(line_,
                    "a quote opens here and closes on a later line. Inside quotes, write a quote twice.");
    // The quotes and brackets after a full stop are its sentence's.
    if (ended_ && !is_closing_mark(word) && !is_final_mark(word)) sentence_.end();
    numbers_.follow(row, line_);
    ended_ = (ended_ && sentence_.words() > 0) || has_flag(row, table_.sentence_end) ||
             (table_.ends_at_final_marks && is_final_mark(word) && !parse_iob2_tag(tag));
    word = plain_word(word);
    tag = plain_tag(tag);
    if (!opened_by_space_.empty() && tag == "I" + opened_by_space_.substr(1)) tag = opened_by_space_;
    if (tag.empty() && columns_.tag != npos) note_empty_tag(word, row.size() > columns_.tag);
    if (sentence_.words() == 0) begin_sentence(row);
    if (input_.gives_back) rows_.push_back(added_.place_of(cells_, offset_));
    sentence_.add(word, tag == unknown_lemma ? "" : tag, line_);
    opened_by_space_.clear();
    if (has_flag(row, table_.no_space_after)) sentence_.set_space(false);
    add_further(row);
    sentence_.follow_sheet(row, line_);
  }

  void begin_sentence(Row row) {
    builder_.begin_piece();
    if (!has_metadata_) return;
    Document::Metadata metadata;
    for (size_t column = 0; column < columns_.header.size(); ++column) {
      const std::string_view name = without_guard(columns_.heading(column), false);
      if (name.starts_with(sentence_key))
        metadata.emplace_back(name.substr(sentence_key.size()), sentence_.cell(row, column));
      if (name.starts_with(document_key) && builder_.header() != nullptr)
        builder_.header()->metadata.emplace_back(name.substr(document_key.size()), sentence_.cell(row, column));
    }
    builder_.describe(std::move(metadata));
  }

  // A row of text is a record, whose other columns are about it.
  void begin_record(Row row) {
    std::string id;
    Document::Metadata metadata;
    const bool in_document = columns_.document != npos && !input_.options.presegmented;
    for (size_t column = 0; column < columns_.header.size(); ++column) {
      const std::string& name = columns_.header[column];
      const bool is_read = column == columns_.word || column == columns_.tag || column == columns_.document ||
                           (table_.row == TableLayout::Row::lists && columns_.further.contains(column));
      if (is_read || name.empty() || names_guesses(name)) continue;
      const bool is_id = id.empty() && !in_document && place_among(name, "id sentid sentenceid") != npos;
      is_id ? void(id = cell_at(row, column)) : void(metadata.emplace_back(name, cell_at(row, column)));
    }
    if (columns_.header.empty() && columns_.word == 1 && columns_.tag != 0) id = cell_at(row, 0);
    if (table_.row == TableLayout::Row::lists)
      builder_.details().id = builder_.store(std::exchange(id, ""), line_);
    text_.begin_record(id, std::move(metadata));
  }

  void add_further(Row row) {
    for (const Further& each : further_) {
      const std::string_view cell = cell_at(row, each.in_row);
      if (cell.empty() || (each.is_lemma && cell == unknown_lemma)) continue;
      builder_.set_value(each.in_document, each.is_lemma ? plain_word(cell) : plain_tag(cell), line_);
    }
    if (!cell_at(row, table_.to_label).empty())
      builder_.set_asked(cell_at(row, table_.drawn) == "random" ? Asked::at_random : Asked::chosen);
  }

  // Under a header, an empty cell is a word that is yet to be labelled.
  void note_empty_tag(std::string_view word, bool has_cell) {
    if (empty_tags_++ == 0) first_empty_tag_ = line_;
    if (input_.expects_text() || table_.ours || (has_cell && !columns_.header.empty())) return;
    input_.refuse(line_, "{} has no tag in column {}. Add one, or _ if it is unknown.", shown(word),
                  columns_.name(columns_.tag));
  }

  void add_sentences(Row row) {
    numbers_.follow_document(row);
    mender_.check_text(row, line_);
    if (!row_text(row).empty()) begin_record(row);
    if (table_.row == TableLayout::Row::lists) return add_lists(row);
    if (table_.row == TableLayout::Row::text) return text_.add(layout_.text.tokenization, row_text(row), line_);
    auto mentions = spans_in_cell(cell_at(row, columns_.tag));
    if (!mentions) {
      input_.refuse(line_,
                    "cotag does not understand the spans in column {}. Write each as [start, end, \"TYPE\"].",
                    columns_.name(columns_.tag));
    }
    // The offsets count any spaces that the text starts with.
    const std::string_view text = cells_.with_blanks(columns_.word);
    offsets_.place(text, *mentions, line_);
    add_marked_text(input_, line_, text, std::move(*mentions), text_.tokenizer(), builder_);
    text_.note_dictionary();
  }

  std::string_view row_text(Row row) const { return cell_at(row, columns_.word); }

  void add_lists(Row row) {
    const auto words = items_of(row_text(row));
    const auto tags =
        columns_.tag == npos ? std::vector<std::string>(words.size()) : items_of(cell_at(row, columns_.tag));
    if (words.size() != tags.size()) {
      input_.refuse(line_, "this row has {} and {}. Give one tag a word, with spaces between them.",
                    counted(words.size(), "word"), counted(tags.size(), "tag"));
    }
    std::vector<std::pair<size_t, std::vector<std::string>>> further;
    for (const auto& [column, name] : columns_.further) {
      auto values = items_of(cell_at(row, column));
      if (values.size() == words.size()) further.emplace_back(builder_.column(name), std::move(values));
    }
    for (size_t index = 0; index < words.size(); ++index) {
      if (words[index].empty())
        input_.refuse(line_, "a word in this list is empty. Take it out, with its tag.");
      builder_.add(words[index], tags[index], line_);
      for (const auto& [column, values] : further) builder_.set_value(column, values[index], line_);
    }
    builder_.end_sentence();
  }

  const Layout& layout_;
  const Columns& columns_;
  const TableLayout& table_;
  Cells cells_;
  RunningText text_;
  RowMender mender_;
  RowSentence sentence_;
  RowNumbers numbers_;
  AddedColumns added_;
  std::vector<AddedColumns::RowPlace> rows_;  // of the open sentence
  bool is_declared_ = false;
  bool has_metadata_ = false;
  size_t offset_ = 0;  // where the row starts
  Offsets offsets_{input_};
  std::vector<Further> further_;
  bool ended_ = false;  // the last word was its sentence's last
  std::string unquoted_word_;
  std::string unquoted_tag_;
  std::string restored_;
  std::string opened_by_space_;  // the tag of a space that was left out
  uint32_t line_ = 0;            // where the row starts
  size_t row_bytes_ = 0;
  size_t empty_tags_ = 0;
  uint32_t first_empty_tag_ = 0;
};

}  // namespace

MakeWriter make_tsv_writer, make_csv_writer, make_conll_writer, make_vertical_writer;

extern const Format tsv_format{
    "tsv", "", "tsv", "tab-separated columns", nullptr, make_parser<TableParser>, make_tsv_writer, true, true};
extern const Format csv_format{"csv",           "",   "csv", "CSV", nullptr, make_parser<TableParser>,
                               make_csv_writer, true, true};
extern const Format conll_format{"conll",           "columns", "conll iob iob2 bio",
                                 "CoNLL columns",   nullptr,   make_parser<TableParser>,
                                 make_conll_writer, false,     true};
extern const Format vertical_format{"vrt",
                                    "vertical vert",
                                    "vrt vert",
                                    "vertical text",
                                    vertical_announcement,
                                    make_parser<TableParser>,
                                    make_vertical_writer,
                                    false,
                                    true};

}  // namespace cotag

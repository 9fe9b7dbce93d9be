// Writing a word in each row.

#include <array>
#include <cstring>

#include "engine/core/base/lists.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/table/cells.hpp"
#include "engine/formats/terms/column_names.hpp"
#include "engine/formats/writing/metadata.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {
namespace {

constexpr std::string_view row_breakers = "\t\n\r";
constexpr size_t block = 16;
// What is longer is not repeated on each row, so that a table grows in line with its text. In words, and in
// bytes.
constexpr uint32_t longest_repeated_sentence = 60;
constexpr size_t longest_repeated_value = 200;
// Well within what the reader takes.
constexpr ptrdiff_t most_lines_in_a_cell = 500;
constexpr size_t most_metadata = 64;

// Most words and tags are copied as one block, whose excess the next one overwrites.
char* copy_padded(char* to, const char* from, size_t length) {
  std::memcpy(to, from, block);
  if (length > block) std::memcpy(to, from, length);
  return to + length;
}

// This is the whole cost of writing for `tag`, so it neither allocates nor checks bounds for each word.
void write_fast(const Document& document, const Annotation& tags, std::string& out) {
  std::string endings;
  std::vector<Document::Slice> ending_of;
  for (uint32_t id = 0; id < tags.names.size(); ++id) {
    const auto start = static_cast<uint32_t>(endings.size());
    endings.append("\t").append(tags.names[id].empty() ? "_" : tags.names[id]).append("\n");
    ending_of.push_back({start, static_cast<uint32_t>(endings.size()) - start});
  }
  endings.append(block, '\0');
  size_t bytes = document.size();
  for (size_t word = 0; word < document.words.size(); ++word)
    bytes += document.words[word].length + ending_of[tags.ids[word]].length;
  const size_t start = out.size();
  out.resize(start + bytes + block);

  char* to = out.data() + start;
  const std::string_view text = document.text;
  const char* const ending_bytes = endings.data();
  const Document::Slice* const ending_slices = ending_of.data();
  const Document::Slice* const words = document.words.data();
  const uint32_t* const ids = tags.ids.data();
  for (uint32_t sentence = 0, word = 0; sentence < document.size(); ++sentence) {
    for (const uint32_t end = document.sentence_starts[sentence + 1]; word < end; ++word) {
      const Document::Slice slice = words[word];
      const Document::Slice ending = ending_slices[ids[word]];
      const char* from = text.data() + slice.offset;
      to = slice.offset + block <= text.size() ? copy_padded(to, from, slice.length)
                                               : std::copy_n(from, slice.length, to);
      to = copy_padded(to, ending_bytes + ending.offset, ending.length);
    }
    *to++ = '\n';
  }
  out.resize(start + bytes);
}

struct CellStyle {
  char separator;
  bool guards;  // a workbook needs none
};

void add_cell(std::string_view text, bool is_word, CellStyle style, std::string& out) {
  const char separator = style.separator;
  out += separator;
  style.guards&& needs_guard(text, is_word) ? append_cell("'" + std::string(text), separator, out)
                                            : append_cell(text, separator, out);
}

// The cells of one column, each after its separator. Telling how a text must be written takes long, and is done
// once.
class KnownCells {
 public:
  KnownCells(CellStyle style, bool are_words) : style_(style), are_words_(are_words) {}

  // Between passages, so that the numbers hold within one.
  void forget_if_many() {
    constexpr uint32_t most_texts = 100'000;
    if (texts_.size() > most_texts) *this = {style_, are_words_};
  }

  uint32_t number_of(std::string_view text) {
    const uint32_t id = texts_.intern(text);
    if (id + 1 == starts_.size()) {
      add_cell(text, are_words_, style_, cells_);
      starts_.push_back(cells_.size());
    }
    return id;
  }
  // By the ids of its values.
  std::vector<uint32_t> numbers_of(const Annotation& column) {
    std::vector<uint32_t> numbers(column.names.size());
    for (uint32_t id = 0; id < numbers.size(); ++id) numbers[id] = number_of(column.names[id]);
    return numbers;
  }

  void add(uint32_t number, std::string& out) const {
    out.append(cells_.data() + starts_[number], starts_[number + 1] - starts_[number]);
  }
  void add(std::string_view text, std::string& out) { add(number_of(text), out); }

 private:
  CellStyle style_;
  bool are_words_;
  StringTable texts_;
  std::string cells_;
  std::vector<size_t> starts_{0};
};

void check_plain_rows(const Document& document, const TagColumns& columns, bool is_first) {
  columns.refuse_words_with(row_breakers, "a tab or a line end");
  columns.refuse_tags_with(row_breakers, "a tab or a line end");
  if (is_first && is_header(std::array{document.word(0), columns.tags()[0]})) {
    columns.refuse_word(0, "with its tag, it would be read as a header");
  }
  const bool running = document.source == Document::Source::tokenized_text;
  if (running && !has(document.text, document_mark) && !has(document.text, byte_order_mark)) return;
  for (size_t word = 0; word < document.words.size(); ++word) {
    const char first = document.text[document.words[word].offset];
    if (first != document_mark[0] && first != byte_order_mark[0] && first != '#') continue;
    columns.refuse_mark(word);
    columns.refuse_line_start(word);
    if (opens_comment(document.word(word))) columns.refuse_word(word, "it would be read as a comment");
  }
}

// word<TAB>tag, with the confidence if there is one, and a blank line after each sentence.
void write_plain_rows(const Document& document, const TagColumns& columns, bool marks_documents,
                      std::string& out) {
  if (!columns.has_confidences() && (!marks_documents || document.document_starts.empty()))
    return write_fast(document, columns.tags(), out);
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    if (marks_documents && columns.opens_document(sentence)) out.append(document_mark).append("\tO\n\n");
    for (uint32_t word = document.sentence_starts[sentence]; word < document.sentence_starts[sentence + 1];
         ++word) {
      const std::string_view tag = columns.tags()[word];
      out.append(document.word(word)).append("\t").append(tag.empty() ? "_" : tag);
      if (columns.has_confidences()) out.append("\t").append(columns.confidence(word));
      out += '\n';
    }
    out += '\n';
  }
}

// Rows under a header, for a spreadsheet to open. Between tabs, plain rows serve where they can.
class TableWriter : public ColumnWriter {
 public:
  TableWriter(const WriteOptions& options, char separator) : ColumnWriter(options), separator_(separator) {}

 private:
  struct Heading {
    std::string name;
    bool guessed = false;
    bool weighed = false;
    bool holds_words = false;
    const FurtherColumn* column = nullptr;  // of the passage in hand
    std::vector<uint32_t> cells;            // of its values, where those are a model's
  };

  void lay_out(const Document& document, std::string& out) override {
    // Several columns of tags need a header, to be told apart.
    if (separator_ != '\t' || columns_.options().sheet || columns_.ranks() > 0 ||
        columns_.has_further_predictions())
      return write_rows(document, out);
    check_plain_rows(document, columns_, sentences_before_ == 0);
    write_plain_rows(document, columns_, false, out);
  }

  void add(std::string_view text, bool is_word, std::string& out) const {
    add_cell(text, is_word, style_, out);
  }

  void write_header(const Document& document, std::string& out) {
    std::vector<std::string> names{std::string(word_number_column), "word", "tag"};
    if (columns_.options().sheet) names.insert(names.end(), {"to_label", "guess"});
    if (columns_.has_confidences()) names.emplace_back("confidence");
    for (uint32_t rank = 1; rank <= columns_.ranks(); ++rank)
      names.insert(names.end(), {fmt::format("tag_{}", rank), fmt::format("probability_{}", rank)});
    for (const FurtherColumn& column : columns_.further()) {
      const bool guessed = column.predicted && columns_.options().sheet;
      const bool weighed = column.predicted && !column.predicted->confidences.empty();
      further_.push_back({column.name, guessed, weighed, column.holds(kinds::rewrites)});
      names.push_back(column.name);
      if (guessed) names.push_back(column.name + "_guess");
      if (weighed) names.push_back(column.name + "_confidence");
    }
    names.emplace_back("document_id");
    marks_drawn_ = columns_.has_drawn_words();
    if (marks_drawn_) names.emplace_back("drawn");
    for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
      has_texts_ = has_texts_ || has_spacing(document, sentence);
      has_ids_ = has_ids_ || document.details_of(sentence).id.length > 0;
    }
    has_ranges_ = !document.ranges.empty();
    has_texts_ = has_texts_ || has_ranges_;
    if (has_ids_) names.emplace_back(original_id_column);
    if (has_ranges_) names.emplace_back(part_of_column);
    if (has_texts_) names.emplace_back(sentence_text_column);
    for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
      for (const auto& [name, value] : metadata_in(document, sentence)) {
        if (!contains(metadata_names_, name) && metadata_names_.size() < most_metadata)
          metadata_names_.push_back(name);
      }
    }
    names.insert(names.end(), metadata_names_.begin(), metadata_names_.end());
    metadata_.resize(metadata_names_.size());
    // Without the mark, Excel takes the file for a legacy encoding.
    if (separator_ != '\t' || columns_.options().sheet) out += byte_order_mark;
    out += "sentence_id";
    for (const std::string& name : names) add(name, false, out);
    out += '\n';
  }

  // By the names of their columns, with those of a document that starts here.
  static Document::Metadata metadata_in(const Document& document, uint32_t sentence) {
    const Document::Header* header = document.header_at(sentence);
    Document::Metadata all = header != nullptr ? header->metadata : Document::Metadata();
    for (auto& each : all) each.first.insert(0, document_key);
    for (const auto& [key, value] : metadata_of(document, sentence))
      all.emplace_back(std::string(sentence_key) + key, value);
    for (auto& each : all) each.first = with_single_spaces(each.first);
    return all;
  }

  // The cells for a sentence's first row and for its others. A long value stands only once.
  std::pair<std::string, std::string> metadata_cells(const Document& document, uint32_t sentence) {
    for (size_t index = 0; index < metadata_.size(); ++index) {
      const bool lasts =
          metadata_names_[index].starts_with(document_key) && document.header_at(sentence) == nullptr;
      if (!lasts || metadata_[index].size() > longest_repeated_value) metadata_[index].clear();
    }
    for (const auto& [name, value] : metadata_in(document, sentence)) {
      const size_t index = index_in(metadata_names_, name);
      if (index != npos) metadata_[index] = with_single_spaces(value);
      if (index == npos && !value.empty())
        columns_.note(fmt::format(
            "the column {} is left out, since the first rows lack it. --to jsonl keeps it.", shown(name)));
    }
    std::pair<std::string, std::string> cells;
    for (const std::string& value : metadata_) {
      add(value, true, cells.first);
      add(value.size() > longest_repeated_value ? "" : value, true, cells.second);
    }
    return cells;
  }

  // The header is written once, and a later passage may have other columns.
  void find_further() {
    for (Heading& heading : further_) {
      heading.column = nullptr;
      heading.cells.clear();
    }
    for (const FurtherColumn& column : columns_.further()) {
      const auto found = std::ranges::find(further_, column.name, &Heading::name);
      if (found != further_.end()) {
        found->column = &column;
        if (column.predicted && !columns_.options().sheet)
          found->cells = (found->holds_words ? words_ : values_).numbers_of(*column.predicted);
      } else {
        columns_.note(
            fmt::format("the column {} is left out, since the first rows lack it. --to jsonl keeps it.",
                        shown(column.name)));
      }
    }
  }

  void write_extras(uint32_t sentence, uint32_t word, std::string& out) {
    if (columns_.options().sheet) {
      add(columns_.is_to_label(word) ? "yes" : "", false, out);
      add(columns_.guesses()[word], false, out);
    }
    if (columns_.has_confidences()) out.append(1, separator_).append(columns_.confidence(word));
    for (uint32_t rank = 0; rank < columns_.ranks(); ++rank) {
      const bool present = columns_.has_rank(sentence, rank);
      add(present ? columns_.ranked(rank)[word] : "", false, out);
      out.append(1, separator_).append(present ? columns_.probability(sentence, rank) : "");
    }
    for (const Heading& heading : further_) {
      const FurtherColumn* column = heading.column;
      KnownCells& known = heading.holds_words ? words_ : values_;
      if (heading.cells.empty()) {
        known.add(column != nullptr ? columns_.value(*column, word) : "", out);
      } else {
        known.add(heading.cells[column->predicted->ids[word]], out);
      }
      if (heading.guessed) add((*column->predicted)[word], heading.holds_words, out);
      if (heading.weighed) out += fmt::format("{}{:.4f}", separator_, column->predicted->confidences[word]);
    }
  }

  void write_source(const Document& document, uint32_t sentence, uint32_t word, bool is_full,
                    std::string& out) const {
    if (has_ids_) add(is_full ? document.at(document.details_of(sentence).id) : "", true, out);
    if (has_ranges_)
      add(is_in_range(document, word) ? document.at(token_of(document, word).written) : "", true, out);
    if (has_texts_) is_full ? add(text_, true, out) : out.push_back(separator_);
  }

  void write_rows(const Document& document, std::string& out) {
    columns_.refuse_words_with("\n\r", "a line end");
    columns_.refuse_tags_with("\n\r", "a line end");
    if (sentences_ == 0) write_header(document, out);
    words_.forget_if_many();
    values_.forget_if_many();
    find_further();
    const std::vector<uint32_t> tag_cells = values_.numbers_of(columns_.tags());
    for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
      if (const Document::Header* header = document.header_at(sentence)) {
        ++documents_;
        document_cell_.clear();
        header->id.empty() ? void(document_cell_ = separator_ + std::to_string(documents_))
                           : add(with_single_spaces(header->id), true, document_cell_);
      }
      const std::string row_start = std::to_string(++sentences_) + separator_;
      const uint32_t first = document.sentence_starts[sentence];
      text_ = has_spacing(document, sentence) || has_ranges_ ? text_of(document, sentence) : "";
      if (std::ranges::count(text_, '\n') > most_lines_in_a_cell) text_ = one_line_text_of(document, sentence);
      const bool repeats = columns_.options().sheet &&
                           document.sentence_starts[sentence + 1] - first <= longest_repeated_sentence;
      const auto metadata = metadata_cells(document, sentence);
      for (uint32_t word = first; word < document.sentence_starts[sentence + 1]; ++word) {
        const fmt::format_int number(word - first + 1);
        out.append(row_start).append(number.data(), number.size());
        words_.add(document.word(word), out);
        values_.add(tag_cells[columns_.tags().ids[word]], out);
        write_extras(sentence, word, out);
        out += document_cell_;
        if (marks_drawn_) add(columns_.is_drawn(word) ? "random" : "", false, out);
        // A person may take out any row of a sheet, or look at only some.
        write_source(document, sentence, word, word == first || repeats, out);
        out += word == first ? metadata.first : metadata.second;
        out += '\n';
      }
    }
  }

  char separator_;
  CellStyle style_{separator_, columns_.options().format != "xlsx"};
  KnownCells words_{style_, true};
  KnownCells values_{style_, false};
  std::vector<Heading> further_;
  std::vector<std::string> metadata_names_;
  std::vector<std::string> metadata_;  // of the sentence in hand
  bool marks_drawn_ = false;
  bool has_texts_ = false;
  bool has_ranges_ = false;
  bool has_ids_ = false;
  std::string text_;  // of the sentence in hand
  uint64_t sentences_ = 0;
  uint64_t documents_ = 0;
  std::string document_cell_{separator_};
};

class ConllWriter : public ColumnWriter {
 public:
  using ColumnWriter::ColumnWriter;

 private:
  void lay_out(const Document& document, std::string& out) override {
    columns_.refuse_extras();
    check_plain_rows(document, columns_, sentences_before_ == 0);
    write_plain_rows(document, columns_, true, out);
  }
};

}  // namespace

std::unique_ptr<Writer> make_tsv_writer(const WriteOptions& options) {
  return std::make_unique<TableWriter>(options, '\t');
}
std::unique_ptr<Writer> make_csv_writer(const WriteOptions& options) {
  return std::make_unique<TableWriter>(options, ',');
}
std::unique_ptr<Writer> make_conll_writer(const WriteOptions& options) {
  return std::make_unique<ConllWriter>(options);
}

}  // namespace cotag

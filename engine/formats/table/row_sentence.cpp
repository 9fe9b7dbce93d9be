#include "engine/formats/table/row_sentence.hpp"

#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/formats/bytes/encoding_guess.hpp"
#include "engine/formats/terms/column_names.hpp"

namespace cotag {
namespace {

// One word for another, a word too many, or one too few.
bool is_slip(const Fit& fit) { return !fit.is_exact && (fit.end - fit.first < 2 || fit.written.empty()); }

std::string slip_in_words(std::string_view word, std::string_view written) {
  if (word.empty()) {
    return fmt::format(
        "the sentence's text has {} here, and no row does. Is a row missing? It is left out of the text.",
        shown(written));
  }
  return fmt::format("this row has {}, where the sentence's text has {}. The text is changed to agree.",
                     shown(word), written.empty() ? "nothing" : shown(written));
}

}  // namespace

RowSentence::RowSentence(const Input& input, Builder& builder, const Layout& layout)
    : input_(input),
      builder_(builder),
      layout_(layout),
      part_column_(index_in(layout.columns.header, part_of_column)),
      id_column_(index_in(layout.columns.header, original_id_column)) {}

std::string RowSentence::cell(Row row, size_t column) const {
  if (column >= row.size()) return "";
  const std::string text(layout_.table.is_bare ? row[column] : without_guard(strip_blanks(row[column]), true));
  return layout_.table.garbled ? ungarbled(text).value_or(text) : text;
}

void RowSentence::follow_sheet(Row row, uint32_t line) {
  if (id_column_ != npos && builder_.details().id.length == 0)
    builder_.details().id = builder_.store(cell(row, id_column_), line);
  if (layout_.columns.text == npos) return;
  if (sheet_text_.empty()) sheet_text_ = cell(row, layout_.columns.text);
  const std::string number = cell(row, layout_.columns.position);
  // A new row may have been put in above the old one as well as below it.
  const bool is_new =
      layout_.table.ours && (!has_only(number, is_digit) || !has_only(number_, is_digit) || number == number_);
  const std::optional<double> before = marks_.empty() ? 0 : parse_number(number_);
  const bool follows_gap = layout_.table.ours && before && parse_number(number).value_or(0) > *before + 1;
  marks_.push_back({cell(row, part_column_), is_new, follows_gap, line});
  number_ = number;
}

// Gives the sentence its spacing and ranges, by finding its rows in its text.
void RowSentence::fit_to_sheet_text() {
  auto fits = fit(true);
  if (!fits || std::ranges::any_of(*fits, is_slip)) fits = fit(false);
  if (fits) return apply(*fits);
  input_.flaw(marks_[0].line,
              fmt::format("the rows of this sentence do not spell its text {}. They are read as they "
                          "stand, without its spacing.",
                          shown(sheet_text_)));
}

// With `trusts_ranges`, rows that are parts of the same token are looked for as that token.
std::optional<std::vector<Fit>> RowSentence::fit(bool trusts_ranges) const {
  const Document& document = builder_.document();
  std::vector<FittingWord> words;
  std::vector<size_t> starts;
  for (size_t row = 0; row < marks_.size(); ++row) {
    const std::string& token = marks_[row].part_of;
    const bool goes_on = row > 0 && !token.empty() && token == marks_[row - 1].part_of;
    if (goes_on && trusts_ranges) {
      words.back().text = token;
      continue;
    }
    words.push_back({document.word(document.sentence_starts.back() + row), marks_[row].is_new || goes_on,
                     marks_[row].follows_gap});
    starts.push_back(row);
  }
  starts.push_back(marks_.size());
  auto fits = fit_to_text(words, sheet_text_);
  if (!fits) return fits;
  for (Fit& each : *fits) {
    if (trusts_ranges && is_slip(each)) return std::nullopt;
    each = {starts[each.first], starts[each.end], each.written, each.is_exact};
  }
  return fits;
}

// The rows have the last word: where they differ from the text, it is changed to agree with them.
void RowSentence::apply(const std::vector<Fit>& fits) {
  Document& document = builder_.document();
  const size_t start = document.sentence_starts.back();
  std::string text;
  const char* copied = sheet_text_.data();
  for (const Fit& each : fits) {
    const uint32_t line = marks_[std::min(each.first, marks_.size() - 1)].line;
    if (each.written.empty()) {
      text += ' ';
    } else {
      text.append(copied, each.written.data());
      copied = each.written.data() + each.written.size();
    }
    if (is_slip(each)) {
      const std::string_view word = each.end > each.first ? document.word(start + each.first) : "";
      input_.flaw(line, slip_in_words(word, each.written));
      text += word;
      // Of the spaces around what is gone, one is enough.
      if (each.end == each.first && text.ends_with(' ') && *copied == ' ') text.pop_back();
      continue;
    }
    text += each.written;
    if (each.end - each.first > 1) {
      builder_.add_range(each.first, each.end, builder_.store(each.written, line));
    } else if (document.word(start + each.first) != each.written) {
      document.words[start + each.first] = builder_.store(each.written, line);
    }
  }
  builder_.place_in(builder_.store(text, marks_[0].line));
}

void RowSentence::take_comment(std::string_view line) {
  const size_t equals = line.find('=');
  if (equals == npos) return;
  const std::string_view key = strip_blanks(line.substr(1, equals - 1));
  if (key.starts_with(document_key) && builder_.header() != nullptr)
    builder_.header()->metadata.emplace_back(key.substr(document_key.size()),
                                             strip_blanks(line.substr(equals + 1)));
  if (key == "newdoc id") builder_.begin_document(strip_blanks(line.substr(equals + 1)));
  if (!is_among(key, "text sent_id")) return;
  (key == "text" ? next_text_ : next_id_) = strip_blanks(line.substr(equals + 1));
  has_comments_ = true;
}

void RowSentence::add_to_text(std::string_view word, uint32_t line) {
  line_ = line;
  if (words() == 0) {
    given_text_ = std::exchange(next_text_, {});
    if (!next_id_.empty()) builder_.details().id = builder_.store(std::exchange(next_id_, {}), line);
  }
  if (layout_.table.spaces == TableLayout::Spaces::unknown) return;
  spaced_words_.append(space_ && words() > 0 ? " " : "").append(word);
  space_ = layout_.table.spaces != TableLayout::Spaces::rows;
}

void RowSentence::end() {
  if (has_sheet_text()) fit_to_sheet_text();
  sheet_text_.clear();
  marks_.clear();
  for (std::string* text : {&given_text_, &spaced_words_}) {
    if (!text->empty() && builder_.details().source == Document::Source::none)
      builder_.place_in(builder_.store(*text, line_));
    text->clear();
  }
  const bool has_words = words() > 0;
  builder_.end_sentence();
  if (has_words && on_end) on_end();
}

}  // namespace cotag

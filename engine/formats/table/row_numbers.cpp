#include "engine/formats/table/row_numbers.hpp"

#include <cmath>

#include "engine/core/base/strings.hpp"
#include "engine/core/text/look.hpp"
#include "engine/formats/terms/column_names.hpp"

namespace cotag {
namespace {

// So that memory does not grow with the input.
constexpr size_t most_ids_kept = 20'000;
// A sentence that starts at a later word than this has been sorted, or has lost rows.
constexpr double most_joined_rows = 4;

// An empty cell repeats the one above.
bool is_new(std::string_view id, const std::string& current) { return !id.empty() && id != current; }

std::optional<double> number_in(std::string_view cell) {
  const auto whole = whole_number(cell);
  return whole ? whole : parse_number(cell);
}

}  // namespace

bool RowNumbers::skips(Row row) {
  const std::string_view id = cell_at(row, columns_.position);
  const size_t earlier_nodes = std::exchange(empty_nodes_, 0);
  // A person who adds a word to a sheet numbers it 2.5 or 2.1.
  if (layout_.table.ours || !is_range_or_empty_node(id)) return false;
  if (has(id, '-')) return true;
  const size_t node = earlier_nodes + 1;
  if (id != fmt::format("{}.{}", position_, node) && id != fmt::format("0.{}", node)) return false;
  empty_nodes_ = node;
  input_.note("rows with a number such as 3.1 are empty nodes, as in CoNLL-U, and are left out.");
  return true;
}

void RowNumbers::follow_document(Row row) {
  const std::string_view id = cell_at(row, columns_.document);
  if (!is_new(id, document_)) return;
  document_ = id;
  // cotag's own tables number the documents that have no id.
  const bool is_count = layout_.table.ours && id == std::to_string(++documents_);
  open_.begin_document(is_count ? "" : open_.cell(row, columns_.document));
  start_again();
}

void RowNumbers::follow(Row row, uint32_t line) {
  follow_document(row);
  const auto position = columns_.position == npos ? std::nullopt : number_in(cell_at(row, columns_.position));
  if (const std::string_view id = cell_at(row, columns_.sentence); is_new(id, sentence_))
    begin_sentence(id, position && *position <= 1, line);
  const bool has_text = open_.has_sheet_text() || !cell_at(row, columns_.text).empty();
  if (columns_.position != npos) follow_position(position, cell_at(row, columns_.word), has_text, line);
}

void RowNumbers::begin_sentence(std::string_view id, bool numbered_first, uint32_t line) {
  const bool is_number = number_in(id).has_value();
  if (numbers_sentences_ && *numbers_sentences_ != is_number) {
    input_.flaw(
        line,
        fmt::format("the sentence id {} is not like the one above it. A new sentence starts here.", shown(id)));
  }
  numbers_sentences_ = is_number;
  // Ids start again where files were joined. In a table that was sorted, they come back after a row or two.
  const bool was_ended = open_.words() == 0;
  if (ended_sentences_.size() == most_ids_kept || (id == first_sentence_ && open_.words() > 2)) start_again();
  if (ended_sentences_.empty()) first_sentence_ = id;
  const bool seen = holds_digit(id) && !ended_sentences_.emplace(id).second;
  if (seen && !was_ended && !numbered_first && !layout_.table.ours) {
    input_.flaw(line, fmt::format("sentence {} has rows further up, and is read here as a new one. If the rows "
                                  "were sorted, put them back in order.",
                                  shown(id)));
  }
  sentence_ = id;
  open_.end();
}

// Beside the sentence's text, rows may have been joined, and it is the text that shows if one is missing.
void RowNumbers::follow_position(std::optional<double> position, std::string_view word, bool has_text,
                                 uint32_t line) {
  if (!position) {
    ++unnumbered_rows_;
    return;
  }
  if (*position <= 1 && *position <= position_ && (!layout_.table.ours || *position < position_)) open_.end();
  const bool open = open_.words() > 0;
  if (layout_.table.ours && (open ? *position < position_ : *position > (has_text ? most_joined_rows : 1))) {
    input_.refuse(
        line,
        "word {} of sentence {} is out of order. Sort the rows by sentence_id, then {}, and keep them all.",
        *position, sentence_, word_number_column);
  }
  // A word that was split in two keeps its number on both rows.
  const bool repeated = *position == position_ && word == word_;
  const bool missing = *position > std::floor(position_) + 1 + static_cast<double>(unnumbered_rows_);
  if (open_.words() > unnumbered_rows_ && (((repeated || missing) && !has_text) || *position < position_)) {
    input_.flaw(line, fmt::format("word {} follows word {}. Is a row {}? The words are read as they stand.",
                                  *position, position_,
                                  repeated  ? "repeated"
                                  : missing ? "missing"
                                            : "out of order"));
  }
  position_ = *position;
  unnumbered_rows_ = 0;
  word_ = word;
}

}  // namespace cotag

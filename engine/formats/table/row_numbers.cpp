#include "engine/formats/table/row_numbers.hpp"

#include <cmath>

#include "engine/base/strings.hpp"
#include "engine/formats/detect/table_columns.hpp"

namespace cotag {
namespace {

// So that memory does not grow with the input.
constexpr size_t most_ids_kept = 20'000;

// An empty cell repeats the one above.
bool is_new(std::string_view id, const std::string& current) { return !id.empty() && id != current; }

}  // namespace

bool RowNumbers::skips(Row row) {
  const std::string_view id = cell_at(row, layout_.position);
  const size_t earlier_nodes = std::exchange(empty_nodes_, 0);
  // A person who adds a word to a sheet numbers it 2.5 or 2.1.
  if (layout_.ours || !is_range_or_empty_node(id)) return false;
  if (has(id, '-')) return true;
  const size_t node = earlier_nodes + 1;
  if (id != fmt::format("{}.{}", position_, node) && id != fmt::format("0.{}", node)) return false;
  empty_nodes_ = node;
  input_.note("rows with a number such as 3.1 are empty nodes, as in CoNLL-U, and are left out.");
  return true;
}

void RowNumbers::follow_document(Row row) {
  const std::string_view id = cell_at(row, layout_.document);
  if (!is_new(id, document_)) return;
  document_ = id;
  builder_.begin_document();
  start_again();
}

void RowNumbers::follow(Row row, uint32_t line) {
  follow_document(row);
  const auto position = layout_.position == npos ? std::nullopt : parse_number(cell_at(row, layout_.position));
  if (const std::string_view id = cell_at(row, layout_.sentence); is_new(id, sentence_))
    begin_sentence(id, position && *position <= 1, line);
  if (layout_.position != npos) follow_position(position, cell_at(row, layout_.word), line);
}

void RowNumbers::begin_sentence(std::string_view id, bool numbered_first, uint32_t line) {
  const bool is_number = parse_number(id).has_value();
  if (numbers_sentences_ && *numbers_sentences_ != is_number) {
    input_.flaw(
        line,
        fmt::format("the sentence id {} is not like the one above it. A new sentence starts here.", shown(id)));
  }
  numbers_sentences_ = is_number;
  // Ids start again where files were joined. In a table that was sorted, they come back after a row or two.
  const bool was_ended = builder_.open_words() == 0;
  if (ended_sentences_.size() == most_ids_kept || (id == first_sentence_ && builder_.open_words() > 2))
    start_again();
  if (ended_sentences_.empty()) first_sentence_ = id;
  const bool seen = has_any(id, is_digit) && !ended_sentences_.emplace(id).second;
  if (seen && !was_ended && !numbered_first && !layout_.ours) {
    input_.flaw(line, fmt::format("sentence {} has rows further up, and is read here as a new one. If the rows "
                                  "were sorted, put them back in order.",
                                  shown(id)));
  }
  sentence_ = id;
  builder_.end_sentence();
}

void RowNumbers::follow_position(std::optional<double> position, std::string_view word, uint32_t line) {
  if (!position) {
    ++unnumbered_rows_;
    return;
  }
  if (*position <= 1 && *position <= position_ && (!layout_.ours || *position < position_))
    builder_.end_sentence();
  const bool open = builder_.open_words() > 0;
  if (layout_.ours && (open ? *position < position_ : *position > 1)) {
    input_.refuse(
        line,
        "word {} of sentence {} is out of order. Sort the rows by sentence_id, then {}, and keep them all.",
        *position, sentence_, word_number_column);
  }
  // A word that was split in two keeps its number on both rows.
  const bool repeated = *position == position_ && word == word_;
  const bool missing = *position > std::floor(position_) + 1 + static_cast<double>(unnumbered_rows_);
  if (builder_.open_words() > unnumbered_rows_ && (repeated || missing || *position < position_)) {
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

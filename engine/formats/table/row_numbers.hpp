// The columns of a table that number its documents, sentences and words.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>

#include "engine/formats/table/cells.hpp"
#include "engine/formats/table/row_sentence.hpp"

namespace cotag {

class RowNumbers {
 public:
  RowNumbers(const Input& input, RowSentence& open, const Layout& layout)
      : input_(input), open_(open), layout_(layout), columns_(layout.columns) {}

  // Whether the row is numbered as a range or an empty node of CoNLL-U, and so is no word.
  bool skips(Row row);
  void follow_document(Row row);
  // Ends the sentence where the numbers say so, and speaks of rows that are missing, repeated or out of order.
  void follow(Row row, uint32_t line);
  // As after a header that is repeated.
  void start_again() { ended_sentences_.clear(); }

 private:
  void begin_sentence(std::string_view id, bool numbered_first, uint32_t line);
  void follow_position(std::optional<double> position, std::string_view word, bool has_text, uint32_t line);

  const Input& input_;
  RowSentence& open_;
  const Layout& layout_;
  const Columns& columns_;
  std::string document_;
  size_t documents_ = 0;
  std::string sentence_;
  std::string first_sentence_;
  std::unordered_set<std::string> ended_sentences_;
  std::optional<bool> numbers_sentences_;
  double position_ = 0;
  size_t unnumbered_rows_ = 0;  // since the last one that had a position
  size_t empty_nodes_ = 0;      // since the last word
  std::string word_;
};

}  // namespace cotag

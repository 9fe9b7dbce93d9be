// What the formats with a word in each row share: TSV, CSV and CoNLL columns.
#pragma once

#include <memory>

#include "engine/formats/detect/table_layout.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/stream/tag_columns.hpp"

namespace cotag {

std::unique_ptr<Parser> make_table_parser(Input& input, Builder& builder, Layout layout);

// A quick test before the layout is worked out: the share of the first lines of content that have the byte.
double share_of_lines_with(const Input& input, char separator);

// Rows under a header, for a spreadsheet to open. Each call is given the columns of one passage.
class HeadedRows {
 public:
  explicit HeadedRows(char separator) : separator_(separator) {}
  void write(const Passage& passage, const TagColumns& columns, std::string& out);

 private:
  void write_header(const TagColumns& columns, std::string& out) const;
  void write_extras(const TagColumns& columns, uint32_t sentence, uint32_t word, std::string& out) const;
  void add(std::string_view text, bool is_word, std::string& out) const;

  char separator_;
  uint64_t sentences_ = 0;
  uint64_t documents_ = 0;
};

// word<TAB>tag, with the confidence if there is one, and a blank line after each sentence.
class PlainRows {
 public:
  void write(const Passage& passage, const TagColumns& columns, bool marks_documents, std::string& out);

 private:
  void check(const Passage& passage, const TagColumns& columns);

  bool started_ = false;
};

}  // namespace cotag

// The sentence that the rows of a table are adding to, with what they show of its text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/parsing/builder.hpp"
#include "engine/formats/parsing/text_fitting.hpp"
#include "engine/formats/table/cells.hpp"

namespace cotag {

class RowSentence {
 public:
  RowSentence(const Input& input, Builder& builder, const Layout& layout);

  size_t words() const { return builder_.open_words(); }
  void add(std::string_view word, std::string_view tag, uint32_t line) {
    if (layout_.table.spaces != TableLayout::Spaces::unknown || has_comments_) add_to_text(word, line);
    builder_.add(word, tag, line);
  }
  // Of the last word and the next.
  void set_space(bool space) { space_ = space; }
  // "# text = " and "# sent_id = " are for the next sentence.
  void take_comment(std::string_view line);
  // For the row whose word was added last. One of cotag's own tables may have the sentence's text.
  void follow_sheet(Row row, uint32_t line);
  bool has_sheet_text() const { return !sheet_text_.empty(); }
  void end();
  void begin_document(std::string_view id = {}) {
    end();
    builder_.begin_document(id);
  }
  // Without what a spreadsheet has put around it.
  std::string cell(Row row, size_t column) const;

  std::function<void()> on_end;  // of a sentence that has words

 private:
  struct Mark {
    std::string part_of;
    bool is_new = false;
    bool follows_gap = false;
    uint32_t line = 0;
  };

  void add_to_text(std::string_view word, uint32_t line);
  void fit_to_sheet_text();
  std::optional<std::vector<Fit>> fit(bool trusts_ranges) const;
  void apply(const std::vector<Fit>& fits);

  const Input& input_;
  Builder& builder_;
  const Layout& layout_;
  size_t part_column_;
  size_t id_column_;
  bool has_comments_ = false;
  bool space_ = false;
  uint32_t line_ = 0;
  std::string next_id_;
  std::string next_text_;
  std::string given_text_;
  std::string spaced_words_;
  std::string sheet_text_;
  std::vector<Mark> marks_;
  std::string number_;
};

}  // namespace cotag

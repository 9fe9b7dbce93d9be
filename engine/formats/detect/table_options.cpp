// --column and --word-column in a table, and what is said when there was a choice.
#include "engine/base/strings.hpp"
#include "engine/formats/detect/table_layout.hpp"
#include "engine/formats/terms/column_names.hpp"

namespace cotag {
namespace {

[[noreturn]] void refuse_name(const Input& input, const TableLayout& layout, std::string_view option,
                              const std::string& wanted) {
  input.refuse(layout.first_line - (layout.header.empty() ? 0 : 1), "no column is named {}. {}", shown(wanted),
               layout.header.empty() ? fmt::format("There is no header, so give {} a number.", option)
                                     : suggest_name(wanted, layout.header));
}

size_t tag_column_asked_for(const Input& input, const TableLayout& layout) {
  const std::string& wanted = input.options.column;
  const size_t column = layout.find_column(wanted);
  if (column != npos && column != layout.word) return column;
  if (column != npos || has_only(wanted, is_digit)) {
    input.refuse(layout.first_line,
                 "--column {} cannot be the tags: there are {}, counted from 1, and column {} has the words. "
                 "--word-column names another.",
                 wanted, counted(layout.width, "column"), layout.word + 1);
  }
  const bool is_upos = ascii_lower(wanted) == "upos";
  if (!is_upos && ascii_lower(wanted) != "xpos") refuse_name(input, layout, "--column", wanted);
  // One --column serves all the files of a command, and these names may be meant for the CoNLL-U among them.
  if (layout.other_tags.empty() || is_upos) return layout.tag;
  if (layout.header.empty() && layout.other_tags.size() == 1 && layout.other_tags[0] == layout.tag + 1)
    return layout.other_tags[0];
  input.refuse(layout.first_line, "no column is named {}. Give --column a number.", shown(wanted));
}

std::vector<std::string> names_of(const TableLayout& layout, const std::vector<size_t>& columns) {
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const size_t column : columns) names.push_back(layout.column_name(column));
  return names;
}

void settle_words(Input& input, const TableLayout& layout) {
  const std::string& wanted = input.options.word_column;
  if (!wanted.empty() && layout.find_column(wanted) == npos) {
    if (!has_only(wanted, is_digit)) refuse_name(input, layout, "--word-column", wanted);
    input.refuse(layout.first_line, "--word-column {} cannot be the words: the table has {}, counted from 1.",
                 wanted, counted(layout.width, "column"));
  }
  if (wanted.empty() && layout.word < layout.header.size() && !layout.holds_sentences &&
      (rank_as_tags(layout.header[layout.word]) > 0 ||
       (rank_as_sentence(layout.header[layout.word]) > 0 && layout.width == 2))) {
    input.refuse(layout.first_line - 1, "no column has the words. Name one 'word', or give --word-column.");
  }
  input.add_fact(fmt::format("{} in column {}", layout.holds_sentences ? "text" : "words",
                             layout.column_name(layout.word)));
  if (layout.other_words.empty()) return;
  input.note(fmt::format("took the words from column {}, not {}. --word-column chooses another.",
                         layout.column_name(layout.word), join(names_of(layout, layout.other_words), " or ")));
}

void settle_tags(Input& input, TableLayout& layout) {
  if (!input.options.column.empty()) {
    try {
      layout.tag = tag_column_asked_for(input, layout);
    } catch (const Error&) {
      // The option may be meant for another file, and this one's tags are not needed.
      if (!input.expects_text()) throw;
    }
  }
  const std::vector<std::string> others = names_of(layout, layout.other_tags);
  if (layout.tag != npos) input.add_fact("tags in column " + layout.column_name(layout.tag));
  if (others.empty() || input.expects_text()) return;
  if (layout.tag == npos)
    input.refuse(layout.first_line, "columns {} could each be the tags. Choose one with --column.",
                 others.size() == 2 ? join(others, " and ") : join(others, ", "));
  if (input.options.column.empty()) {
    input.note(fmt::format("took the tags from column {}, not {}. --column chooses another.",
                           layout.column_name(layout.tag), join(others, " or ")));
  }
}

}  // namespace

void settle_columns(Input& input, TableLayout& layout) {
  input.follows_column = input.follows_word_column = true;
  if (layout.rows == 0) return;
  settle_words(input, layout);
  settle_tags(input, layout);
}

}  // namespace cotag

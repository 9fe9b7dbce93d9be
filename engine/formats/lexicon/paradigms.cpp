#include "engine/formats/lexicon/paradigms.hpp"

#include <cotag/sdk/fields.hpp>
#include <set>

#include "engine/core/base/error.hpp"
#include "engine/core/base/limits.hpp"
#include "engine/core/base/lists.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/document/document.hpp"
#include "engine/formats/bytes/lines.hpp"
#include "engine/formats/terms/layer_names.hpp"

namespace cotag {
namespace {

struct ListRow {
  std::string_view operator[](size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : "";
  }

  std::vector<std::string> cells;
  uint32_t line;
};

struct ParadigmColumns {
  size_t form = npos;
  size_t lemma = npos;
  size_t features = npos;
};

ParadigmColumns named_by(const std::vector<std::string>& header) {
  ParadigmColumns columns;
  for (size_t index = 0; index < header.size(); ++index) {
    if (is_among(ascii_lower(header[index]), "form word token")) columns.form = index;
    if (canonical_column(header[index]) == "lemma") columns.lemma = index;
    if (canonical_column(header[index]) == "feats") columns.features = index;
  }
  return columns;
}

// Whether it holds for the cell of this column in most rows.
template <class Test>
bool mostly(const std::vector<ListRow>& rows, size_t column, const Test& test) {
  const auto passes = [&](const ListRow& row) { return column < row.cells.size() && test(row.cells[column]); };
  return 2 * static_cast<size_t>(std::ranges::count_if(rows, passes)) > rows.size();
}

size_t distinct_in(const std::vector<ListRow>& rows, size_t column) {
  std::set<std::string_view> values;
  for (const ListRow& row : rows) values.insert(row[column]);
  return values.size();
}

}  // namespace

Paradigms read_paradigms(const Runtime& runtime, const std::string& path, const std::string& encoding,
                         const std::vector<std::string>& seed_tags) {
  // A pipe can be read only once, and is left to the reader of tags.
  if (!is_file(path)) return {};
  Lines lines(runtime, open_bytes(runtime, path), path, encoding);
  std::vector<ListRow> rows;
  for (std::string_view line; lines.next(line);) {
    if (strip_blanks(line).empty() || line.starts_with("# ")) continue;
    for (std::string& cell : rows.emplace_back(ListRow{split(line, '\t'), lines.number()}).cells)
      cell = std::string(strip_blanks(cell));
  }
  if (rows.empty()) return {};
  const auto is_tags = [&](const std::string& cell) {
    bool all = true;
    sdk::each_part(cell, [&](std::string_view part) { all = all && contains(seed_tags, part); });
    return all || contains(seed_tags, cell);
  };
  Paradigms paradigms;
  ParadigmColumns columns = named_by(rows[0].cells);
  if (columns.form != npos && (columns.lemma != npos || columns.features != npos)) {
    for (size_t column = 0; column < rows[0].cells.size(); ++column)
      paradigms.lists_tags = paradigms.lists_tags || mostly(rows, column, is_tags);
    rows.erase(rows.begin());
  } else {
    paradigms.lists_tags = mostly(rows, 2, is_tags);
    const bool has_bundles =
        mostly(rows, 2, [](const std::string& cell) { return cell.find_first_of(";|=") != npos; });
    if (!(has_bundles || paradigms.lists_tags) || mostly(rows, 0, is_tags) || mostly(rows, 1, is_tags))
      return {};
    const bool lemma_first = distinct_in(rows, 0) < distinct_in(rows, 1) ||
                             (has_bundles && distinct_in(rows, 0) == distinct_in(rows, 1));
    columns = {lemma_first ? 1U : 0U, lemma_first ? 0U : 1U, 2};
    runtime.note(
        fmt::format("{}: read as {} and features. A header that names form, lemma and feats settles it.", path,
                    lemma_first ? "lemma, form" : "form, lemma"));
  }
  const auto document =
      std::make_shared<Document>(Document{.columns = {Annotation("lemma"), Annotation("feats")}});
  for (const ListRow& row : rows) {
    const auto store = [&](size_t column) {
      if (row[column].size() > limits::word_bytes || document->text.size() > INT32_MAX)
        fail(Fault::input,
             "{}:{}: this entry, or the list up to it, is too long. Take it out, or use a part of the list.",
             path, row.line);
      return document->append(row[column]);
    };
    if (document->words.emplace_back(store(columns.form)).length == 0)
      fail(Fault::input,
           "{}:{}: this entry has no form. Give a form, its lemma and its features, with tabs between them.",
           path, row.line);
    document->columns[0].set(document->size(), document->at(store(columns.lemma)));
    document->columns[1].set(document->size(), document->at(store(columns.features)));
    document->sentence_starts.push_back(static_cast<uint32_t>(document->words.size()));
    document->sentence_lines.push_back(row.line);
  }
  append_document(document, paradigms.forms);
  return paradigms;
}

}  // namespace cotag

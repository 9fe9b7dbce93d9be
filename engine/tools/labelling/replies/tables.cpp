#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/table/cells.hpp"
#include "engine/tools/labelling/corpus/dictionary.hpp"
#include "engine/tools/labelling/replies/replies.hpp"

namespace cotag::labelling {
namespace {

// As CSV that a spreadsheet takes for text.
class Sheet {
 public:
  void add(const std::vector<std::string>& cells, size_t number_column = npos) {
    for (size_t at = 0; at < cells.size(); ++at) {
      const std::string_view text = strip_blanks(cells[at]);
      append_cell((at != number_column && needs_guard(text, true) ? "'" : "") + std::string(text), ',', bytes_);
      bytes_ += ',';
    }
    bytes_.back() = '\n';
  }

  Json reply() const { return {{"text", bytes_}}; }

 private:
  std::string bytes_{byte_order_mark};
};

constexpr size_t sentence_column = 1;

// Its text and sentence, and its words with those on each side.
std::vector<std::string> cells_of_hit(const Project& project, const TaggedPool& corpus, const Hit& hit) {
  const size_t text = corpus.text_of_row(hit.row);
  const TaggedPool::Row& row = corpus.rows[hit.row];
  constexpr uint32_t words_around = 30;
  return {title_of_text(project, corpus, text), std::to_string(hit.row - corpus.text_starts[text] + 1),
          text_between(corpus, hit.first - std::min(hit.first - row.first, words_around), hit.first),
          text_between(corpus, hit.first, hit.end),
          text_between(corpus, hit.end, std::min(row.end, hit.end + words_around))};
}

Json table_of_hits(const Project& project, const TaggedPool& corpus, const Json& arguments) {
  Sheet sheet;
  std::vector<std::string> cells{"text", "sentence", "before", "hit", "after"};
  for (const LayerTags& layer : corpus.labels->layers)
    cells.insert(cells.end(), {layer.name, layer.name + " by"});
  sheet.add(cells);
  for (const Hit& hit : wanted_hits(corpus, arguments, npos)) {
    cells = cells_of_hit(project, corpus, hit);
    for (const TaggedPool::Column& column : corpus.columns) {
      std::string& values = cells.emplace_back();
      for (uint32_t word = hit.first; word < hit.end; ++word)
        values.append(column[word].empty() ? no_value : column[word]).push_back(' ');
      cells.emplace_back(giver_names.at(static_cast<size_t>(column.cells[hit.word].by)));
    }
    sheet.add(cells, sentence_column);
  }
  return sheet.reply();
}

Json table_of_notes(const Project& project, const TaggedPool& corpus) {
  Sheet sheet;
  sheet.add({"text", "sentence", "before", "word", "after", "note"});
  for (const auto& [hit, note] : notes_in(corpus)) {
    std::vector<std::string> cells = cells_of_hit(project, corpus, hit);
    cells.push_back(note->values[0]);
    sheet.add(cells, sentence_column);
  }
  return sheet.reply();
}

// A row for each value of the one layer, which --lexicon reads.
Json table_of_entries(const Labels& labels, const LayerTags& layer) {
  Sheet sheet;
  sheet.add({"word", layer.name});
  for (const auto& [key, entry] : labels.records.of(Record::Kind::entry)) {
    for (size_t at = 0; layer.has_morphemes() && key.layer == layer.name && at < entry.values.size(); ++at)
      sheet.add({key.form, entry.values[at]});
  }
  const Dictionary dictionary(labels, layer);
  for (const auto& [form, values] : dictionary.entries()) {
    for (const std::string& value : values) sheet.add({form, value});
  }
  return sheet.reply();
}

}  // namespace

Json on_table(Project& project, const Json& arguments) {
  const auto what = arguments.at("what").get<std::string>();
  const auto corpus = project.corpus();
  if (what == "hits") return table_of_hits(project, *corpus, arguments);
  if (what == "notes") return table_of_notes(project, *corpus);
  if (what != "dictionary") fail(Fault::usage, "{} is no table. Give hits, dictionary or notes.", shown(what));
  return table_of_entries(*corpus->labels,
                          corpus->labels->layers[corpus->column_of(arguments.value("layer", ""))]);
}

}  // namespace cotag::labelling

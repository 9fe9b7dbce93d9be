// Word lists and gazetteers.
#include <set>

#include "engine/base/limits.hpp"
#include "engine/base/strings.hpp"
#include "engine/formats/detect/detect.hpp"
#include "engine/formats/detect/table_columns.hpp"
#include "engine/formats/stream/folder.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/stream/sampled_file.hpp"
#include "engine/formats/table/table.hpp"
#include "engine/formats/terms/column_names.hpp"
#include "engine/text/tokenizer.hpp"

namespace cotag {
namespace {

char separator_of(const Input& input) {
  if (share_of_lines_with(input, '\t') > 0.5) return '\t';
  for (const char separator : {';', ',', '|'}) {
    if (share_of_lines_with(input, separator) > 0.8) return separator;
  }
  return ' ';
}

bool is_comment(std::string_view line) {
  return line.starts_with("# ") && !has(line, '\t') && !is_well_known_tag(line.substr(2));
}

class LexiconReader {
 public:
  LexiconReader(SampledFile& file, bool spans, Corpus& lexicon)
      : file_(file), input_(file.input), spans_(spans), lexicon_(lexicon), dialect_{separator_of(input_)} {
    dialect_.quoting = quoting_of(input_.sample, dialect_.separator, false);
    find_columns();
    if (spans && !input_.options.token_habits.empty() &&
        input_.options.tokenization != Tokenization::tokenized) {
      tokenizer_.emplace(Habits::load(input_.options.token_habits));
    }
  }

  void read() {
    Cells cells(dialect_);
    for (std::string_view line; file_.lines.next(line);) {
      const uint32_t number = file_.lines.number();
      if (number < first_line_ || is_comment(line)) continue;
      if (!cells.read(line)) input_.refuse_open_quote(number);
      const std::vector<std::string_view> row = entry_column_ == npos ? used_cells(cells.all()) : cells.all();
      if (std::any_of(row.begin(), row.end(), [](std::string_view cell) { return !cell.empty(); }))
        add_row(row, number);
    }
  }

 private:
  void find_columns() {
    Cells cells(dialect_);
    Table table;
    for (size_t index = 0; index < input_.sample.size(); ++index) {
      if (is_comment(input_.sample[index]) || !cells.read(input_.sample[index])) continue;
      if (table.rows.empty() && take_header(cells.all())) {
        first_line_ = static_cast<uint32_t>(index + 2);
        dialect_.quoting = quoting_of(input_.sample, dialect_.separator, true);
        return;
      }
      if (filled_cells(cells.all()) > 1) table.rows.emplace_back(cells.all().begin(), cells.all().end());
    }
    if (!spans_ || dialect_.separator != ' ') find_unused_columns(table);
    std::vector<std::string> firsts;
    std::vector<std::string> lasts;
    for (const auto& cells_of_row : table.rows) {
      const auto row = used_cells(std::vector<std::string_view>(cells_of_row.begin(), cells_of_row.end()));
      if (row.size() < 2) continue;
      firsts.emplace_back(row.front());
      lasts.emplace_back(row.back());
    }
    tags_first_ = tag_likeness(firsts) > tag_likeness(lasts);
  }

  // Lemmas and glosses: further columns of words, beside those of the entries and their tags.
  void find_unused_columns(const Table& table) {
    const auto is_tag = [](std::string_view cell) { return is_familiar_tag(cell) || is_capitals(cell); };
    const auto is_word = [&](std::string_view cell) {
      return !is_tag(cell) && (has_any(cell, is_lower) || has_any(cell, is_beyond_ascii));
    };
    std::vector<size_t> of_words;
    bool plain_tags = false;
    for (size_t column = 0; column < 16; ++column) {
      const auto cells = table.column(column);
      if (filled_cells(cells) * 2 <= cells.size()) continue;
      plain_tags = plain_tags || share_of(cells, is_tag) > 0.8;
      if (share_of(cells, is_word) > 0.6) of_words.push_back(column);
    }
    for (size_t index = 1; index < of_words.size(); ++index) {
      const size_t column = of_words[index];
      if (!plain_tags && (of_words.size() < 3 || !are_lemmas(table.column(column), table.column(of_words[0]))))
        continue;
      unused_columns_.push_back(column);
      input_.note(
          fmt::format("left out column {}, which holds words such as {} and not tags. A header that "
                      "names 'word' and 'tag' settles it.",
                      column + 1, shown(table.column(column)[0])));
    }
  }

  std::vector<std::string_view> used_cells(Row row) const {
    std::vector<std::string_view> used;
    for (size_t column = 0; column < row.size(); ++column) {
      if (!row[column].empty() && std::count(unused_columns_.begin(), unused_columns_.end(), column) == 0)
        used.push_back(row[column]);
    }
    return used;
  }

  bool take_header(Row row) {
    for (size_t column = 0; column < row.size(); ++column) {
      const std::string name = plain_name(row[column]);
      const bool names_entry =
          rank_as_words(name) > 0 || is_among(name, "name entry headword lexeme lemma entity phrase term");
      // A word's own form goes before its lemma.
      const bool better = entry_column_ == npos || rank_as_words(name) > rank_as_words(row[entry_column_]);
      if (names_entry && better && (entry_column_ == npos || rank_as_words(name) > rank_of_text)) {
        entry_column_ = column;
      } else if (is_named(name, input_.options.column) ||
                 (tag_column_ == npos && (rank_as_tags(name) > 0 || is_among(name, "type types class")))) {
        tag_column_ = column;
      }
    }
    named_columns_ =
        static_cast<size_t>(row.rend() - std::find_if(row.rbegin(), row.rend(),
                                                      [](std::string_view cell) { return !cell.empty(); }));
    if (entry_column_ != npos && tag_column_ != npos) return true;
    entry_column_ = tag_column_ = npos;
    return false;
  }

  // Tags are familiar, in capitals, and few.
  static double tag_likeness(const std::vector<std::string>& values) {
    double likeness = -static_cast<double>(std::set(values.begin(), values.end()).size());
    for (const std::string& value : values) {
      likeness += (is_familiar_tag(value) ? 2 : 0) + (is_capitals(value) ? 1 : 0);
    }
    return likeness;
  }

  void add_row(std::vector<std::string_view> row, uint32_t number) {
    std::string entry;
    if (entry_column_ != npos) {
      entry = cell_at(row, entry_column_);
      // Further tags may stand in cells that the header does not name.
      const std::string_view named = cell_at(row, tag_column_);
      row.erase(row.begin(), row.begin() + static_cast<ptrdiff_t>(std::min(row.size(), named_columns_)));
      row.insert(row.begin(), named);
    } else {
      // With only blanks between them, a name has any number of words and one type.
      const auto words =
          static_cast<ptrdiff_t>(spans_ && dialect_.separator == ' ' && row.size() > 1 ? row.size() - 1 : 1);
      const auto begin = tags_first_ ? row.end() - words : row.begin();
      entry = join(std::vector<std::string>(begin, begin + words), " ");
      row.erase(begin, begin + words);
    }
    const std::vector<std::string> tags = tags_in(row);
    if (strip_blanks(entry).empty() || tags.empty()) {
      input_.refuse(number, "this entry needs both {}.",
                    spans_ ? "a name and a type, as in New York<TAB>LOC"
                           : "a word and its tags, as in run<TAB>NOUN VERB");
    }
    for (const std::string& tag : tags) add_entry(entry, tag, number);
  }

  static std::vector<std::string> tags_in(Row cells) {
    std::vector<std::string> tags;
    for (const std::string_view cell : cells) {
      std::string list(cell);
      // Alone, these marks are Penn tags.
      if (has_any(cell, is_letter))
        std::replace_if(
            list.begin(), list.end(), [](char byte) { return has(",;", byte); }, ' ');
      for (const std::string_view item : split_at_blanks(list, Cells::most)) {
        const auto parts = split(item, has(item, '|') ? '|' : '/');
        const bool several = std::all_of(parts.begin(), parts.end(), is_well_known_tag);
        several ? void(tags.insert(tags.end(), parts.begin(), parts.end())) : void(tags.emplace_back(item));
      }
    }
    // Counts and probabilities stand beside the tags in some lists.
    const auto is_number = [](const std::string& tag) { return parse_number(tag).has_value(); };
    if (!std::all_of(tags.begin(), tags.end(), is_number)) std::erase_if(tags, is_number);
    return tags;
  }

  void add_entry(const std::string& entry, std::string tag, uint32_t number) {
    if (const auto span = parse_iob2_tag(tag); spans_ && span) tag = std::string(span->type);
    const auto add = [&](std::string_view word, bool first) {
      lexicon_.add_word(word, !spans_ ? tag : (first ? "B-" : "I-") + tag);
    };
    if (entry.size() > limits::word_bytes)
      input_.refuse(number, "this entry is longer than {} KB, which is the limit.", limits::word_bytes >> 10U);
    if (tokenizer_) {
      tokenizer_->split(entry, Tokenizer::Extent::name, add);
    } else if (spans_) {
      for (const std::string_view word : split_at_blanks(entry)) add(word, word.data() == entry.data());
    } else {
      add(entry, true);
    }
    lexicon_.end_sentence(input_.name == lexicon_.name() ? number : 0);
  }

  SampledFile& file_;
  const Input& input_;
  bool spans_;
  Corpus& lexicon_;
  Dialect dialect_;
  std::optional<Tokenizer> tokenizer_;
  uint32_t first_line_ = 1;
  size_t entry_column_ = npos;  // both known only from a header
  size_t tag_column_ = npos;
  size_t named_columns_ = 0;
  std::vector<size_t> unused_columns_;
  bool tags_first_ = false;
};

}  // namespace

Corpus read_lexicon(const Runtime& runtime, const std::string& path, const ReadOptions& options, bool spans) {
  ReadOptions patient = options;
  patient.patient = true;
  patient.expect = Expect::anything;
  patient.format.clear();
  Remarks remarks;
  Corpus lexicon;
  lexicon.set_name(input_name(path));
  for (const std::string& each : input_files(runtime, path)) {
    SampledFile file(runtime, input_name(each), open_bytes(runtime, each), patient, remarks);
    if (const Format& format = *detect_layout(file.input).format;
        is_among(format.name, "conllu json jsonl trees")) {
      file.input.refuse(
          1,
          "this is {}, not a list. Give a line for each entry, such as run<TAB>NOUN VERB or New York<TAB>LOC.",
          format.title);
    }
    LexiconReader(file, spans, lexicon).read();
  }
  if (lexicon.empty()) refuse_empty(lexicon.name(), "entry");
  return lexicon;
}

}  // namespace cotag

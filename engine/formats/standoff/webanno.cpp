// WebAnno TSV 3, as INCEpTION exports it. A file is one document, and is read whole, since its header also
// lists layers that nobody used.

#include <map>

#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/standoff/webanno_cells.hpp"
#include "engine/formats/terms/layer_names.hpp"
#include "engine/formats/terms/tag_names.hpp"

namespace cotag {
namespace {

constexpr std::string_view webanno_mark = "#FORMAT=WebAnno";

std::string webanno_announcement(const Input& input) {
  return !input.sample.empty() && input.sample[0].starts_with(webanno_mark) ? "it starts with #FORMAT=WebAnno"
                                                                            : "";
}

class WebAnnoParser : public WholeFileParser {
 public:
  WebAnnoParser(Input& input, Builder& builder) : WholeFileParser(input, builder) {
    input.follows_column = true;
  }

 private:
  static constexpr size_t first_layer = 3;  // after the id, the offsets and the token

  struct Row {
    std::vector<std::string_view> cells;
    uint32_t line = 0;
    std::string_view value(size_t column) const { return cells[first_layer + column]; }
  };
  struct Sentence {
    std::string text;
    std::string_view id;
    std::vector<Row> rows;
  };

  void parse(std::string_view text) override {
    gather(text);
    for (size_t column = 0; column < columns_.size(); ++column) uses_.push_back(use_of(column));
    universal_values_ = column_meaning("upos") == npos && column_meaning("xpos") != npos &&
                        has_universal_tags(column_meaning("xpos"));
    tag_ = input_.options.column.empty() ? usual_column() : named_column();
    if (tag_ != npos) {
      input_.add_fact("tags in " + title(tag_));
      builder_.document().tags.name = name_of(tag_);
    }
    for (const Sentence& sentence : sentences_) add(sentence);
  }

  void gather(std::string_view text) {
    Sentence open;
    const auto close = [&] {
      if (!open.rows.empty()) sentences_.push_back(std::exchange(open, {}));
    };
    for (uint32_t number = 1; !text.empty(); ++number) {
      const std::string_view line = take_line(text);
      if (line.empty() || !is_digit(line[0])) close();
      if (line.starts_with("#T_")) {
        if (!sentences_.empty())
          input_.refuse(
              number,
              "a second header starts here. Keep each document in a file of its own, and give their folder.");
        for (WebAnnoColumn& column : webanno_columns(line)) columns_.push_back(std::move(column));
      } else if (line.starts_with("#Text=")) {
        open.text.append(line.substr(line.find('=') + 1)).push_back('\n');
      } else if (line.starts_with("#Sentence.id=")) {
        open.id = line.substr(line.find('=') + 1);
      } else if (!strip_blanks(line).empty() && line[0] != '#') {
        Row row = row_of(line, number);
        if (has(row.cells[0], '.')) {
          if (!open.rows.empty()) add_part(row, open.rows.back());
          continue;
        }
        if (row.cells[0].ends_with("-1")) close();
        open.rows.push_back(std::move(row));
      }
    }
    close();
  }

  // A span on a part of a token counts for all of it. Older versions repeat it in the token's row.
  static void add_part(const Row& part, Row& token) {
    for (size_t cell = first_layer; cell < std::min(part.cells.size(), token.cells.size()); ++cell) {
      if (token.cells[cell] == "_") token.cells[cell] = part.cells[cell];
    }
  }

  Row row_of(std::string_view line, uint32_t number) const {
    Row row{{}, number};
    for (size_t begin = 0, end = 0; begin < line.size(); begin = end + 1) {
      end = std::min(line.find('\t', begin), line.size());
      row.cells.push_back(strip_blanks(line.substr(begin, end - begin)));
    }
    if (row.cells.size() < first_layer || !is_digit(line[0]) || row.cells[2].empty())
      input_.refuse(number,
                    "this row lacks its number, offsets or token. Export the file again as WebAnno TSV 3.");
    if (row.cells.size() < first_layer + columns_.size()) {
      input_.refuse(number, "this row has {}, and the header asks for {}. Put _ in an empty one.",
                    counted(row.cells.size(), "column"), first_layer + columns_.size());
    }
    return row;
  }

  enum class Use { none, words, spans };

  // A layer of the user's own has tags of words when nearly every token has one to itself.
  Use use_of(size_t column) const {
    size_t rows = 0;
    size_t labelled = 0;
    bool reaches_across = false;
    for (const Sentence& sentence : sentences_) {
      for (const Row& row : sentence.rows) {
        const auto values = webanno_values(row.value(column));
        ++rows;
        labelled += std::ranges::any_of(values, [](const auto& each) { return !each.label.empty(); });
        reaches_across = reaches_across || (!values.empty() && !values[0].span.empty());
      }
    }
    if (labelled == 0 || !columns_[column].marks_spans) return Use::none;
    const std::string_view meaning = columns_[column].meaning();
    if (!meaning.empty()) return usual_kind(meaning) == kinds::spans ? Use::spans : Use::words;
    const bool of_speech = is_among(ascii_lower(columns_[column].layer), "pos upos xpos partofspeech");
    return of_speech || (!reaches_across && labelled * 10 >= rows * 9) ? Use::words : Use::spans;
  }

  bool is_surface(size_t column) const { return columns_[column].layer == "SurfaceForm"; }
  std::string title(size_t column) const { return columns_[column].layer + "." + columns_[column].feature; }

  size_t column_meaning(std::string_view meaning) const {
    for (size_t column = 0; column < columns_.size(); ++column) {
      if (uses_[column] != Use::none && columns_[column].meaning() == meaning) return column;
    }
    return npos;
  }

  bool has_universal_tags(size_t column) const {
    return std::ranges::all_of(sentences_, [&](const Sentence& sentence) {
      return std::ranges::all_of(sentence.rows, [&](const Row& row) {
        return is_universal_tag(row.value(column)) || is_among(row.value(column), "_ *");
      });
    });
  }

  // PosValue is a language's own tagset, but some files have the universal one there.
  std::string name_of(size_t column) const {
    const std::string_view meaning = columns_[column].meaning();
    if (meaning == "xpos" && universal_values_) return "upos";
    return !meaning.empty() ? std::string(meaning) : column == tag_ ? "" : title(column);
  }

  // The best of the columns in use that pass the test.
  template <class Test>
  size_t best_column(const Test& test) const {
    std::multimap<std::pair<size_t, bool>, size_t> ranked;
    for (size_t column = 0; column < columns_.size(); ++column) {
      if (uses_[column] == Use::none || is_surface(column) || !test(columns_[column])) continue;
      const std::string_view meaning = columns_[column].meaning();
      const bool labels =
          is_among(ascii_lower(columns_[column].feature), "value label type tag entity category");
      const size_t known = index_in(split("names upos xpos", ' '), meaning);
      ranked.emplace(std::pair(known, !labels && known == npos), column);
    }
    return ranked.empty() ? npos : ranked.begin()->second;
  }

  size_t usual_column() const {
    const size_t best = best_column([](const WebAnnoColumn& column) {
      return !is_open_layer(column.meaning()) && (column.layer != "MorphologicalFeatures") &&
             (column.layer != "NamedEntity" || column.feature == "value");
    });
    const size_t other = best == npos ? npos : best_column([&](const WebAnnoColumn& column) {
      return column.layer != columns_[best].layer && column.layer != "Lemma" &&
             column.layer != "MorphologicalFeatures";
    });
    if (other != npos && !input_.expects_text())
      input_.note(fmt::format("the tags are those of {}. --column {} takes that layer.", title(best),
                              columns_[other].layer));
    return best;
  }

  size_t named_column() const {
    const std::string wanted = ascii_lower(input_.options.column);
    std::vector<std::string> titles;
    bool declared = false;
    for (size_t column = 0; column < columns_.size(); ++column) {
      const bool named =
          wanted == std::to_string(first_layer + column + 1) || wanted == ascii_lower(title(column));
      if (named && uses_[column] != Use::none) return column;
      declared = declared || named;
      if (columns_[column].marks_spans) titles.push_back(title(column));
    }
    const auto fits = [&](const WebAnnoColumn& column) {
      return wanted == ascii_lower(column.layer) || wanted == ascii_lower(column.feature) ||
             canonical_column(wanted) == column.meaning();
    };
    size_t best = best_column(fits);
    if (best == npos && wanted == "upos") best = column_meaning("xpos");
    if (best != npos || declared || input_.expects_text() || std::ranges::any_of(columns_, fits)) return best;
    input_.refuse(1, "--column {} names no layer of this file. {}", shown(input_.options.column),
                  suggest_name(input_.options.column, titles));
  }

  static size_t end_of_span(const Sentence& sentence, size_t column, size_t first, std::string_view span) {
    const auto goes_on = [&](const Row& row) {
      return std::ranges::count(webanno_values(row.value(column)), span, &WebAnnoValue::span) > 0;
    };
    size_t end = first + 1;
    while (!span.empty() && end < sentence.rows.size() && goes_on(sentence.rows[end])) ++end;
    return end;
  }

  // A word has one tag, so of spans that overlap, the first and longest counts.
  std::vector<std::string> tags_of(const Sentence& sentence, size_t column) const {
    std::vector<std::string> tags(sentence.rows.size(), uses_[column] == Use::spans ? "O" : "");
    const bool warns = column == tag_ && !input_.expects_text();
    for (size_t first = 0, end = 0; first < tags.size(); first = end) {
      const auto values = webanno_values(sentence.rows[first].value(column));
      end = first + 1;
      if (values.empty()) continue;
      const WebAnnoValue* longest = values.data();
      for (const WebAnnoValue& value : values) {
        const size_t its_end = end_of_span(sentence, column, first, value.span);
        if (its_end > end) longest = &value;
        end = std::max(end, its_end);
      }
      for (size_t word = first; word < end; ++word) {
        const bool prefixed = uses_[column] == Use::spans && !longest->label.empty();
        tags[word] = (!prefixed ? "" : word == first ? "B-" : "I-") + longest->label;
        if (warns && webanno_values(sentence.rows[word].value(column)).size() > 1)
          input_.flaw(sentence.rows[word].line,
                      "annotations overlap here, and a word has one tag. The longest is kept.");
      }
      if (warns && longest->label.empty() && uses_[column] == Use::spans)
        input_.flaw(sentence.rows[first].line, "this span has no label, so its tags are read as unknown.");
    }
    return tags;
  }

  // Not every tool escapes a token, but its offsets tell.
  static std::string token_in(const Row& row) {
    const std::string_view offsets = row.cells[1];
    const size_t dash = offsets.find('-');
    const double length =
        parse_number(offsets.substr(dash + 1)).value_or(0) - parse_number(offsets.substr(0, dash)).value_or(0);
    const std::string plain = webanno_unescaped(row.cells[2]);
    const bool as_it_is =
        length == static_cast<double>(utf16_length(row.cells[2])) || strip_blanks(plain) != plain;
    return as_it_is ? std::string(row.cells[2]) : plain;
  }

  void add(const Sentence& sentence) {
    std::vector<std::vector<std::string>> tags(columns_.size());
    for (size_t column = 0; column < columns_.size(); ++column) {
      const bool of_features =
          columns_[column].layer == "MorphologicalFeatures" && columns_[column].meaning().empty();
      if (column == tag_ || (uses_[column] != Use::none && !is_surface(column) && !of_features))
        tags[column] = tags_of(sentence, column);
    }
    for (size_t word = 0; word < sentence.rows.size(); ++word) {
      const uint32_t line = sentence.rows[word].line;
      builder_.add(token_in(sentence.rows[word]), tag_ == npos ? "" : tags[tag_][word], line);
      for (size_t column = 0; column < columns_.size(); ++column) {
        if (tags[column].empty()) continue;
        const std::string name = name_of(column);
        // The format has no way to say "no features" but to leave them out.
        const bool has_none = tags[column][word].empty() && usual_kind(name) == kinds::bundles;
        if (!name.empty()) builder_.set_value(builder_.column(name), has_none ? "_" : tags[column][word], line);
      }
    }
    const uint32_t line = sentence.rows[0].line;
    const std::string_view offsets = sentence.rows[0].cells[1];
    if (const auto start = whole_number(offsets.substr(0, offsets.find('-'))))
      builder_.next_part().utf16_start = static_cast<uint64_t>(std::min(*start, 1e15));
    builder_.details().id = builder_.store(sentence.id, line);
    if (builder_.place_in(builder_.store(webanno_unescaped(sentence.text), line)) ||
        builder_.place_in(builder_.store(sentence.text, line)))
      restore_ranges(sentence);
    builder_.end_sentence();
  }

  // The text has the words of a range in the place of its token.
  void restore_ranges(const Sentence& sentence) {
    size_t column = 0;
    while (column < columns_.size() && !(is_surface(column) && uses_[column] != Use::none)) ++column;
    if (column == columns_.size()) return;
    const Document& document = builder_.document();
    const size_t start = document.sentence_starts.back();
    std::string text;
    for (size_t first = 0, end = 0; first < sentence.rows.size(); first = end) {
      const auto values = webanno_values(sentence.rows[first].value(column));
      end = values.empty() ? first + 1 : end_of_span(sentence, column, first, values[0].span);
      if (end == first + 1 || strip_blanks(values[0].label).empty()) {
        end = first + 1;
        text += document.word(start + first);
      } else {
        builder_.add_range(first, end,
                           builder_.store(strip_blanks(values[0].label), sentence.rows[first].line));
        text += strip_blanks(values[0].label);
      }
      const uint32_t gap = document.words[start + end - 1].end();
      if (end < sentence.rows.size()) text += document.at({gap, document.words[start + end].offset - gap});
    }
    builder_.place_in(builder_.store(text, sentence.rows[0].line));
  }

  std::vector<WebAnnoColumn> columns_;
  std::vector<Use> uses_;
  std::vector<Sentence> sentences_;
  size_t tag_ = npos;
  bool universal_values_ = false;
};

}  // namespace

MakeWriter make_webanno_writer;

extern const Format webanno_format{"webanno",          "inception tsv3",     "",
                                   "WebAnno TSV 3",    webanno_announcement, make_parser<WebAnnoParser>,
                                   make_webanno_writer};

}  // namespace cotag

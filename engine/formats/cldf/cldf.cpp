// The table of examples of CLDF: a row for each sentence, with tabs between the words in its cells.
#include <array>
#include <cotag/sdk/morphemes.hpp>

#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/look.hpp"
#include "engine/formats/interlinear/morphs.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/table/cells.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {
namespace {

constexpr std::array<std::string_view, 2> cldf_lines{"Analyzed_Word", "Gloss"};
constexpr Dialect cldf_dialect{',', Quoting::anywhere, true};

// For any other layer it is a table of texts like another.
std::string cldf_announcement(const Input& input) {
  Cells cells(cldf_dialect);
  const bool is_wanted = !input.sample.empty() && !input.office.is_sheet && cells.read(input.sample[0]) &&
                         reads_morphemes(input, contains(cells.all(), cldf_lines[morpheme_line]));
  return is_wanted && contains(cells.all(), "Primary_Text") ? "its header names CLDF's Primary_Text" : "";
}

std::string cldf_cell(const std::vector<std::string>& items) {
  std::string cell;
  append_cell(join(items, "\t"), ',', cell);
  return cell;
}

// The two lines of the words [first, end). Punctuation that touches a word is left out, as the text has it.
std::array<std::vector<std::string>, 2> cldf_items(const Document& document,
                                                   const std::array<const Annotation*, 2>& lines,
                                                   uint32_t first, uint32_t end) {
  std::array<std::vector<std::string>, 2> items;
  for (uint32_t word = first; word < end; ++word) {
    const auto value = [&](size_t line) { return lines.at(line) == nullptr ? "" : (*lines.at(line))[word]; };
    const bool touches =
        (word > first && touches_next(document, word - 1)) || (word + 1 < end && touches_next(document, word));
    if (is_all_punctuation(document.word(word)) && (touches || value(gloss_line).empty())) continue;
    items[morpheme_line].push_back(
        with_dots(value(morpheme_line).empty() ? document.word(word) : value(morpheme_line)));
    items[gloss_line].push_back(with_dots(value(gloss_line).empty() ? sdk::unknown_item : value(gloss_line)));
  }
  return items;
}

class CldfParser : public Parser {
 public:
  CldfParser(Input& input, Builder& builder) : Parser(input, builder), utterances_(input, builder) {}

  void read(std::string_view line, uint32_t number) override {
    if (!cells_.is_open()) {
      row_line_ = number;
      row_offset_ = input_.offset;
    }
    if (!cells_.read(line) || filled_cells(cells_.all()) == 0) return;
    header_.empty() ? read_header() : read_example();
  }

  void finish() override {
    if (cells_.is_open()) input_.refuse_open_quote(row_line_);
  }

 private:
  // Of a line's cell in a row. A row that is too short gets commas first.
  struct Place {
    size_t begin = 0;
    size_t end = 0;
    size_t column = 0;
    bool is_kept = false;
  };

  void read_header() {
    header_.assign(cells_.all().begin(), cells_.all().end());
    if (!contains(header_, "Primary_Text"))
      input_.refuse(
          row_line_,
          "this header has no Primary_Text. Give CLDF's table of examples, with commas between its cells.");
    std::string added;
    for (const std::string_view name : cldf_lines) {
      if (!contains(header_, name)) added += ',' + header_.emplace_back(name);
    }
    builder_.end_piece(
        [added, end = row_offset_ + cells_.row().size()](const PieceWords& words, Splice& splice) {
          if (!GuessedLines(words).empty()) splice.insert(end, added);
        });
  }

  std::string_view cell(std::string_view name) const { return cell_at(cells_.all(), index_in(header_, name)); }

  std::vector<std::string> items(std::string_view name) const {
    std::string text(cell(name));
    // Some tables spell the tab.
    for (size_t at = 0; (at = text.find("\\t", at)) != npos;) text.replace(at, 2, "\t");
    const bool has_tabs = has(text, '\t') || split_at_blanks(cell("Primary_Text")).size() == 1;
    return text.empty() ? std::vector<std::string>()
           : has_tabs   ? split(text, '\t')
                        : split(with_single_spaces(text), ' ');
  }

  void read_example() {
    Utterance utterance{with_single_spaces(cell("ID")),
                        with_single_spaces(cell("Primary_Text")),
                        with_single_spaces(cell("Translated_Text")),
                        {},
                        row_line_};
    const std::vector<std::string> forms = items(cldf_lines[morpheme_line]);
    std::vector<std::string> glosses = items(cldf_lines[gloss_line]);
    const Cluster written = split_at_blanks(utterance.text);
    const size_t count = forms.empty() ? glosses.size() : forms.size();
    const bool with_marks = count == written.size();
    const bool fits_text =
        with_marks || count == 0 ||
        std::ranges::count_if(written, std::not_fn(is_all_punctuation)) == static_cast<ptrdiff_t>(count);
    const bool lines_up = glosses.empty() || (forms.empty() ? fits_text : glosses.size() == forms.size());
    if (!lines_up) {
      input_.flaw(row_line_,
                  "this row has not as many glosses as words, so they are not read. Give one for each word.");
      glosses.clear();
    }
    const auto add = [&](std::string form, size_t index) {
      Word word{.form = std::move(form), .line = row_line_};
      const auto item = [&](const std::vector<std::string>& all) {
        return index < all.size() ? Cluster{strip_blanks(all[index])} : Cluster();
      };
      set_lines(joined_lines({item(forms), item(glosses), Cluster()}), word);
      if (!word.form.empty()) add_written_word(std::move(word), utterance);
    };
    // Where the text is spaced otherwise, the words are those of the analysis.
    for (size_t index = 0; !fits_text && index < forms.size(); ++index) {
      std::string form(strip_blanks(forms[index]));
      if (!is_all_punctuation(form)) std::erase_if(form, [](char byte) { return has("-=~<>", byte); });
      add(form, index);
    }
    for (size_t at = 0, index = 0; (fits_text || forms.empty()) && at < written.size(); ++at)
      add(std::string(written[at]), with_marks || !is_all_punctuation(written[at]) ? index++ : npos);
    utterances_.add(utterance, annotator(lines_up));
  }

  Annotate annotator(bool lines_up) const {
    std::array<Place, 2> places;
    for (size_t line = 0; line < places.size(); ++line) {
      const size_t column = index_in(header_, cldf_lines.at(line));
      const size_t row_end = cells_.row().size();
      const size_t count = cells_.all().size();
      const std::vector<std::string> own = items(cldf_lines.at(line));
      places.at(line) = {row_offset_ + (column < count ? cells_.start(column) : row_end),
                         row_offset_ + (column + 1 < count ? cells_.start(column + 1) - 1 : row_end), column,
                         !lines_up || (!own.empty() && std::ranges::none_of(own, [](const std::string& item) {
                           return item.empty() || sdk::has_open_item(item);
                         }))};
    }
    return [places, count = cells_.all().size()](const PieceWords& words, Splice& splice) {
      const GuessedLines guessed(words);
      if (guessed.empty())
        fail(Fault::usage,
             "CLDF's table of examples has room for morphemes and glosses only. Use --to conllu.");
      const auto made = cldf_items(words.document, {guessed.line(morpheme_line), guessed.line(gloss_line)},
                                   words.first, words.end);
      size_t cells = count;
      for (size_t turn = 0; turn < places.size(); ++turn) {
        const size_t line = places[0].column < places[1].column ? turn : 1 - turn;
        const Place& place = places.at(line);
        const size_t commas =
            place.column + 1 -
            std::min(place.column + 1, std::exchange(cells, std::max(cells, place.column + 1)));
        if (commas > 0 || !place.is_kept)
          splice.replace(place.begin, place.end,
                         std::string(commas, ',') + (place.is_kept ? "" : cldf_cell(made.at(line))));
      }
    };
  }

  Utterances utterances_;
  Cells cells_{cldf_dialect};
  std::vector<std::string> header_;
  uint32_t row_line_ = 0;
  size_t row_offset_ = 0;
};

class CldfWriter : public ColumnWriter {
 public:
  using ColumnWriter::ColumnWriter;

 private:
  void lay_out(const Document& document, std::string& out) override {
    columns_.refuse_scores();
    if (sentences_before_ == 0) out += "ID,Language_ID,Primary_Text,Analyzed_Word,Gloss,Translated_Text\n";
    const auto line_of = [&](MorphemeLine line) {
      const Annotation* guesses = find_layer(document.guesses, morpheme_layers.at(line));
      return guesses != nullptr ? guesses : document.labels(morpheme_layers.at(line));
    };
    for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
      const auto items = cldf_items(document, {line_of(morpheme_line), line_of(gloss_line)},
                                    document.sentence_starts[sentence], document.sentence_starts[sentence + 1]);
      // "und" is the code of a language that is not stated.
      out += fmt::format("{},und,{},{},{},{}\n", sentences_before_ + sentence + 1,
                         cldf_cell({one_line_text_of(document, sentence)}), cldf_cell(items[morpheme_line]),
                         cldf_cell(items[gloss_line]),
                         cldf_cell({std::string(translation_of(document, sentence))}));
    }
  }
};

std::unique_ptr<Writer> make_cldf_writer(const WriteOptions& options) {
  return std::make_unique<CldfWriter>(options);
}

}  // namespace

extern const Format cldf_format{
    "cldf",           "",    "",  "CLDF's table of examples", cldf_announcement, make_parser<CldfParser>,
    make_cldf_writer, false, true};

}  // namespace cotag

// CoNLL-U, CoNLL-U Plus and CoNLL-X. A passage keeps the lines, so that writing changes only the tags.
#include "engine/base/strings.hpp"
#include "engine/formats/conllu/conllu_columns.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/formats/table/cells.hpp"
#include "engine/text/characters.hpp"

namespace cotag {
namespace {

constexpr std::string_view columns_comment = "# global.columns =";

// Empty unless the file names its columns, with ID first and a FORM among them.
std::string_view declared_columns(const Input& input) {
  if (input.sample.empty() || !input.sample[0].starts_with(columns_comment)) return {};
  const std::string_view names = strip_blanks(input.sample[0].substr(columns_comment.size()));
  const auto all = split_at_blanks(names, 200);
  return all.size() > 2 && all.size() < 200 && all[0] == "ID" && all[1] == "FORM" ? names : std::string_view();
}

std::string conllu_announcement(const Input& input) {
  return declared_columns(input).empty() ? "" : "its first line names its columns, as CoNLL-U Plus does";
}

class ConlluParser : public Parser {
 public:
  ConlluParser(Input& input, const Layout& layout, Builder& builder)
      : Parser(input, builder),
        columns_(declared_columns(input), input.options.column),
        quoting_(layout.dialect.quoting),
        cells_({'\t', quoting_}) {
    builder.passage().source = Passage::Source::conllu;
    builder.passage().conllu_columns = declared_columns(input);
    input.follows_column = true;
    input.add_fact("tags in " + columns_.tag_name);
  }

  void read(std::string_view line, uint32_t number) override {
    number_ = number;
    if (quoting_ != Quoting::none) line = unquoted(line);
    if (strip_blanks(line).empty())
      return builder_.open_words() > 0 || range_end_ > 0 ? end_sentence() : void(store(""));
    if (!line.starts_with('#')) return add_row(line);
    if (line.starts_with("# newdoc") || line.starts_with("#newdoc") || line.starts_with("# sent_id"))
      end_sentence();
    if (has(line.substr(0, 8), "newdoc")) builder_.begin_document();
    store(line.substr(0, line.find_last_not_of('\t') + 1));
  }

  void finish() override {
    end_sentence();
    if (!columns_.tag_key.empty() && has_words_ && !has_tags_) warn_of_unused_key();
  }

 private:
  // To `tag`, a new key is where the tags are to go.
  void warn_of_unused_key() const {
    const bool near = !columns_.near_name.empty();
    if (input_.expects_text() && !near) return;
    input_.note(
        fmt::format("--column {} names no column, so it is taken for a key in MISC, which no word has. {}",
                    columns_.tag_key,
                    near ? "Did you mean '" + columns_.near_name + "'?" : "Is it spelled right?"),
        Level::warning);
  }

  uint32_t store(std::string_view line) {
    const uint32_t offset = builder_.store(line, number_).offset;
    builder_.store("\n", number_);
    return offset;
  }

  std::string_view rejoined(Row cells) {
    std::string row;
    for (const std::string_view cell : cells) row.append(cell).push_back('\t');
    if (!row.empty()) row.pop_back();
    return row_ = std::move(row);
  }

  std::string_view unquoted(std::string_view line) {
    if (!has(line, '"')) return line;
    if (!cells_.read(line)) input_.refuse_open_quote(number_);
    return rejoined(cells_.all());
  }

  void end_sentence() {
    if (range_end_ > builder_.open_words())
      input_.refuse(range_line_, "this range lacks the rows of its words. Add them, or take the range out.");
    range_end_ = 0;
    if (builder_.open_words() == 0) return;
    store("");
    builder_.end_sentence();
  }

  void add_row(std::string_view row) {
    split_fields(row, fields_);
    if (fields_.size() != columns_.count) {
      // Editors turn tabs into spaces, and spreadsheets add empty columns.
      row = has(strip_blanks(row), '\t') ? strip_blanks(row) : rejoined(split_at_blanks(row, Cells::most));
      split_fields(row, fields_);
    }
    if (fields_.size() != columns_.count) {
      input_.refuse(number_,
                    "this row has {}, and CoNLL-U has {}. Put tabs between them, and _ in an empty one.",
                    counted(fields_.size(), "column"), columns_.count);
    }
    const std::string_view id = strip_blanks(fields_[0]);
    if ((id == "1" || id.starts_with("1-")) && builder_.open_words() > 0) end_sentence();
    const uint32_t offset = store(row);
    if (is_range_or_empty_node(id)) return note_range(id);
    if (id != std::to_string(builder_.open_words() + 1)) {
      input_.refuse(
          number_,
          "word {} was expected here, not {}. Is a row missing, or has a spreadsheet changed the number?",
          builder_.open_words() + 1, shown(id));
    }
    const std::string_view form = strip_blanks(fields_[columns_.form]);
    const std::string_view tag = columns_.tag_in(fields_);
    if (form.empty()) input_.refuse(number_, "this row has no word. Fill it in, or take the row out.");
    if (strip_blanks(fields_[columns_.tag]).empty() && !input_.expects_text())
      input_.refuse(number_, "{} has no tag. Add one, or _ if it is unknown.", shown(form));
    const auto slice = [&](std::string_view part) {
      return Passage::Slice{offset + static_cast<uint32_t>(part.data() - row.data()),
                            static_cast<uint32_t>(part.size())};
    };
    has_words_ = true;
    has_tags_ = has_tags_ || !tag.empty();
    builder_.add_stored(slice(form), slice(tag), number_);
  }

  void note_range(std::string_view id) {
    const size_t dash = id.find('-');
    if (dash == npos) return;
    const double last = parse_number(id.substr(dash + 1)).value_or(0);
    const auto next = static_cast<double>(builder_.open_words() + 1);
    if (range_end_ > builder_.open_words() || parse_number(id.substr(0, dash)) != next || last < next) {
      input_.refuse(number_, "the range {} does not fit: the next word is {}. Mend its numbers.", shown(id),
                    next);
    }
    range_end_ = static_cast<size_t>(std::min(last, 1e9));
    range_line_ = number_;
  }

  ConlluColumns columns_;
  Quoting quoting_;
  Cells cells_;
  std::string row_;
  std::vector<std::string_view> fields_;
  uint32_t number_ = 0;
  size_t range_end_ = 0;
  uint32_t range_line_ = 0;
  bool has_words_ = false;
  bool has_tags_ = false;
};

}  // namespace

extern const Format conllu_format{"conllu",
                                  "conll-u conllx",
                                  "conllu conllup",
                                  "CoNLL-U",
                                  conllu_announcement,
                                  make_parser<ConlluParser>,
                                  make_conllu_writer,
                                  true};

}  // namespace cotag

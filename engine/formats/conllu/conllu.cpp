// CoNLL-U, CoNLL-U Plus and CoNLL-X. A passage keeps the lines, so that writing changes only the tags.
#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/conllu/conllu_columns.hpp"
#include "engine/formats/parsing/parser.hpp"
#include "engine/formats/table/cells.hpp"
#include "engine/formats/terms/layer_names.hpp"

namespace cotag {
namespace {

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

// A file that has names in MISC and nothing in UPOS is about the names.
ConlluPlace place_of_tags(const Input& input, const ConlluColumns& columns) {
  const ConlluPlace usual = columns.place_of_tags(input.options.column);
  if (columns.misc == npos || !(input.options.column.empty() || input.options.column == "names")) return usual;
  std::vector<std::string_view> fields;
  std::string_view named;
  for (const std::string_view line : input.sample) {
    split_fields(line, fields);
    if (fields.size() != columns.count() || line.starts_with('#')) continue;
    if (input.options.column.empty() && usual.value_in(fields) != "_") return usual;
    if (named.empty() && name_attribute(fields[columns.misc])) named = line;
  }
  return named.empty() ? usual : columns.place_of_tags("names", named);
}

class ConlluParser : public Parser {
 public:
  ConlluParser(Input& input, const Layout& layout, Builder& builder)
      : Parser(input, builder),
        columns_(declared_columns(input)),
        tag_(place_of_tags(input, columns_)),
        quoting_(layout.dialect.quoting),
        cells_({'\t', quoting_}) {
    builder.document().conllu_columns = declared_columns(input);
    builder.document().tags.name = columns_.layer_at(tag_);
    for (size_t field = ConlluColumns::form + 1; field < columns_.count(); ++field) {
      const std::string name = columns_.layer_at({field, ""});
      if (!is_among(name, "head deprel deps misc") ||
          std::count(input.options.layers.begin(), input.options.layers.end(), name) > 0)
        kept_.emplace_back(field, builder.column(name));
    }
    input.follows_column = true;
    input.add_fact("tags in " + columns_.describe(tag_));
  }

  void read(std::string_view line, uint32_t number) override {
    number_ = number;
    if (quoting_ != Quoting::none) line = unquoted(line);
    if (strip_blanks(line).empty())
      return builder_.open_words() > 0 || range_end_ > 0 ? end_sentence() : void(store(""));
    if (!line.starts_with('#')) return add_row(line);
    if (line.starts_with("# newdoc") || line.starts_with("#newdoc") || line.starts_with("# sent_id"))
      end_sentence();
    if (has(line.substr(0, 8), "newdoc"))
      builder_.begin_document(comment_value(line, "newdoc id").value_or(""));
    if (builder_.header() != nullptr && line.starts_with(metadata_comment) && has(line, '=')) {
      const std::string_view key = strip_blanks(line.substr(0, line.find('=')).substr(metadata_comment.size()));
      builder_.header()->metadata.emplace_back(key, strip_blanks(line.substr(line.find('=') + 1)));
    }
    store(line.substr(0, line.find_last_not_of('\t') + 1));
  }

  void finish() override {
    end_sentence();
    keep_last_lines();
    if (!tag_.key.empty() && has_words_ && !has_tags_) warn_of_unused_key();
  }

 private:
  using Slice = Document::Slice;

  // To `tag`, a new key is where the tags are to go.
  void warn_of_unused_key() const {
    const std::string near = columns_.near_name(tag_.key);
    if (input_.expects_text() && near.empty()) return;
    input_.note(
        fmt::format("--column {} names no column, so it is taken for a key in MISC, which no word has. {}",
                    input_.options.column,
                    near.empty() ? "Is it spelled right?" : "Did you mean '" + near + "'?"),
        Level::warning);
  }

  // Lines are comments of the sentence to come until its first row.
  uint32_t store(std::string_view line, bool is_row = false) {
    const uint32_t offset = builder_.store(line, number_).offset;
    builder_.store("\n", number_);
    Document::Details& details = builder_.details();
    Slice& lines = is_row || details.rows.length > 0 ? details.rows : details.comments;
    if (lines.length == 0) lines.offset = offset;
    lines.length += static_cast<uint32_t>(line.size()) + 1;
    return offset;
  }

  // What follows the last sentence goes with its rows.
  void keep_last_lines() {
    Document& document = builder_.document();
    const Document::Details left = builder_.details();
    if (document.details.empty() || left.comments.length + left.rows.length == 0) return;
    Slice& rows = document.details.back().rows;
    const std::string all =
        fmt::format("{}{}{}", document.at(rows), document.at(left.comments), document.at(left.rows));
    rows = builder_.store(all, number_);
  }

  // As a part of the passage's text.
  Slice comment(std::string_view key) const {
    const Document& document = builder_.document();
    for (std::string_view left = document.at(builder_.details().comments); !left.empty();) {
      const std::string_view line = left.substr(0, left.find('\n'));
      left.remove_prefix(line.size() + 1);
      const auto value = comment_value(line, key);
      if (value && !value->empty())
        return {static_cast<uint32_t>(value->data() - document.text.data()),
                static_cast<uint32_t>(value->size())};
    }
    return {};
  }

  // `# text` shows the spacing best, but where it and SpaceAfter disagree, it is the one that has gone stale.
  void place_words() {
    const Document& document = builder_.document();
    const uint32_t first = document.sentence_starts.back();
    builder_.details().touches_next = gaps_.back().empty();
    const auto agrees = [&] {
      size_t index = 0;
      for (Document::Range token = token_of(document, first); token.end < document.words.size(); ++index) {
        const Document::Range next = token_of(document, token.end);
        if (gaps_[index].empty() && token.written.end() != next.written.offset) return false;
        token = next;
      }
      return true;
    };
    const bool spells_gaps = std::any_of(gaps_.begin(), gaps_.end() - 1,
                                         [](const std::string& gap) { return !gap.empty() && gap != " "; });
    if ((builder_.place_in(comment("text")) && agrees() && !spells_gaps) || !marks_spacing_) return;
    std::string text;
    for (uint32_t word = first, index = 0; word < document.words.size(); ++index) {
      const Document::Range token = token_of(document, word);
      text.append(document.at(token.written)).append(gaps_[index]);
      word = token.end;
    }
    builder_.place_in(builder_.store(text, number_));
  }

  void note_token() {
    const std::string_view misc = columns_.misc == npos ? "" : strip_blanks(fields_[columns_.misc]);
    std::string& gap = gaps_.emplace_back(" ");
    if (!has(misc, "Space")) return;
    const std::string spelled = unescaped_gap(attribute(misc, "SpacesAfter").value_or("\\s"));
    if (without_leading_gap(spelled).empty()) gap = attribute(misc, "SpaceAfter") == "No" ? "" : spelled;
    marks_spacing_ = marks_spacing_ || gap != " ";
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
    builder_.details().id = comment("sent_id");
    place_words();
    gaps_.clear();
    builder_.end_sentence();
  }

  void add_row(std::string_view row) {
    split_fields(row, fields_);
    if (fields_.size() != columns_.count()) {
      // Editors turn tabs into spaces, and spreadsheets add empty columns.
      row = has(strip_blanks(row), '\t') ? strip_blanks(row) : rejoined(split_at_blanks(row, Cells::most));
      split_fields(row, fields_);
    }
    if (fields_.size() != columns_.count()) {
      input_.refuse(number_,
                    "this row has {}, and CoNLL-U has {}. Put tabs between them, and _ in an empty one.",
                    counted(fields_.size(), "column"), columns_.count());
    }
    const std::string_view id = strip_blanks(fields_[0]);
    if ((id == "1" || id.starts_with("1-")) && builder_.open_words() > 0) end_sentence();
    const uint32_t offset = store(row, true);
    const auto slice = [&](std::string_view part) {
      if (part.empty()) return Slice{};
      return Slice{offset + static_cast<uint32_t>(part.data() - row.data()),
                   static_cast<uint32_t>(part.size())};
    };
    const std::string_view form = strip_blanks(fields_[ConlluColumns::form]);
    if (is_range_or_empty_node(id)) return note_range(id, slice(form));
    if (id != std::to_string(builder_.open_words() + 1)) {
      input_.refuse(
          number_,
          "word {} was expected here, not {}. Is a row missing, or has a spreadsheet changed the number?",
          builder_.open_words() + 1, shown(id));
    }
    const std::string_view tag = tag_.value_in(fields_);
    if (form.empty()) input_.refuse(number_, "this row has no word. Fill it in, or take the row out.");
    if (strip_blanks(fields_[tag_.column]).empty() && !input_.expects_text())
      input_.refuse(number_, "{} has no tag. Add one, or _ if it is unknown.", shown(form));
    if (builder_.open_words() >= range_end_) note_token();
    has_words_ = true;
    has_tags_ = has_tags_ || !tag.empty();
    builder_.add_stored(slice(form), tag, number_);
    for (const auto& [field, column] : kept_) builder_.set_value(column, strip_blanks(fields_[field]));
    if (columns_.misc == npos) return;
    const std::string_view misc = strip_blanks(fields_[columns_.misc]);
    if (const auto name = name_attribute(misc)) builder_.set_value(builder_.column("names"), *name);
    if (!input_.options.layers.empty()) keep_attributes(misc);
    if (attribute(misc, "ToLabel") == "Yes")
      builder_.set_asked(attribute(misc, "Drawn") == "Random" ? Asked::at_random : Asked::chosen);
  }

  void keep_attributes(std::string_view misc) {
    constexpr size_t most_columns = 64;
    for (const std::string& item : split(misc, '|')) {
      const std::string key = item.substr(0, item.find('='));
      const std::vector<Annotation>& columns = builder_.document().columns;
      if (const size_t line = index_in(morpheme_keys, key);
          line != npos && key.size() < item.size() && input_.wants_morphemes()) {
        builder_.set_value(builder_.column(morpheme_layers.at(line)),
                           unescaped_from_misc(item.substr(key.size() + 1)));
        continue;
      }
      // Gloss= translates the whole word.
      if (contains(input_.options.layers, morpheme_layers[morpheme_line]) &&
          is_morpheme_layer(morpheme_column(key)))
        continue;
      if (key.size() < item.size() && is_users_key(key) && input_.wants_layer(key) &&
          (columns.size() < most_columns || find_layer(columns, key) != nullptr))
        builder_.set_value(builder_.column(key), unescaped_from_misc(item.substr(key.size() + 1)));
    }
  }

  void note_range(std::string_view id, Slice written) {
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
    if (written.length == 0)
      input_.refuse(number_, "this range has no token. Fill it in, or take the row out.");
    builder_.add_range(builder_.open_words(), range_end_, written);
    note_token();
  }

  ConlluColumns columns_;
  ConlluPlace tag_;
  std::vector<std::pair<size_t, size_t>> kept_;  // a field, and its column in the passage
  Quoting quoting_;
  Cells cells_;
  std::string row_;
  std::vector<std::string_view> fields_;
  uint32_t number_ = 0;
  size_t range_end_ = 0;
  uint32_t range_line_ = 0;
  std::vector<std::string> gaps_;  // after each token of the open sentence, as MISC has them
  bool marks_spacing_ = false;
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
                                  true,
                                  true};

}  // namespace cotag

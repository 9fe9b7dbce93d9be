// Writing vertical text, as CWB and Sketch Engine take it.
#include "engine/core/base/lists.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/table/row_kinds.hpp"
#include "engine/formats/writing/metadata.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {
namespace {

// CWB takes only small letters of ASCII, digits, _ and -.
std::string attribute_name(std::string_view key) {
  std::string name = ascii_lower(key);
  std::ranges::replace_if(
      name, [](char byte) { return !is_lower(byte) && !is_digit(byte) && byte != '-'; }, '_');
  return name.empty() || !is_lower(name[0]) ? "x" + name : name;
}

std::string start_tag(std::string_view element, std::string_view id, const Document::Metadata& metadata) {
  std::string tag = fmt::format("<{}", element);
  std::vector<std::string> names;
  const auto add = [&](std::string name, std::string_view value) {
    if (value.empty()) return;
    while (contains(names, name)) name += '_';
    tag += fmt::format(" {}=\"{}\"", names.emplace_back(name), escaped_for_xml(value));
  };
  add("id", id);
  for (const auto& [key, value] : metadata) add(attribute_name(key), value);
  return tag + ">\n";
}

class VerticalWriter : public ColumnWriter {
 public:
  using ColumnWriter::ColumnWriter;

  void finish(std::string& out) override { out += documents_ > 0 ? "</p>\n</doc>\n" : ""; }

 private:
  void lay_out(const Document& document, std::string& out) override {
    columns_.refuse_scores(true);
    if (sentences_before_ == 0) declare(out);
    further_.clear();
    for (const std::string& name : names_) further_.push_back(find_layer(columns_.further(), name));
    for (const FurtherColumn& column : columns_.further()) {
      if (!contains(names_, column.name))
        columns_.note(
            fmt::format("the column {} is left out, since the first rows lack it. --to jsonl keeps it.",
                        shown(column.name)));
    }
    for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
      const Document::Header* header = document.header_at(sentence);
      if (header != nullptr || documents_ == 0) {
        finish(out);
        ++documents_;
        const bool has_id = header != nullptr && !header->id.empty();
        out += start_tag("doc", has_id ? header->id : std::to_string(documents_),
                         header != nullptr ? header->metadata : Document::Metadata());
        out += "<p>\n";
      } else if (starts_paragraph(document, sentence)) {
        out += "</p>\n<p>\n";
      } else if (is_glued_) {
        out += "<g/>\n";
      }
      out += start_tag("s", document.at(document.details_of(sentence).id), metadata_of(document, sentence));
      for (uint32_t word = document.sentence_starts[sentence]; word < document.sentence_starts[sentence + 1];
           ++word) {
        if (is_glued_ && word > document.sentence_starts[sentence]) out += "<g/>\n";
        write_row(document, word, out);
        is_glued_ = has_spacing(document, sentence) && word + 1 == token_of(document, word).end &&
                    touches_next(document, word);
      }
      out += "</s>\n";
    }
  }

  void declare(std::string& out) {
    has_tags_ = columns_.tags().is_filled() || columns_.is_retagged();
    out.append(vertical_declaration).append(" word");
    if (has_tags_) out.append(" ").append(is_known_layer(columns_.layer()) ? columns_.layer() : "tag");
    if (columns_.has_confidences()) out += " confidence";
    for (const FurtherColumn& column : columns_.further())
      out.append(" ").append(attribute_name(names_.emplace_back(column.name)));
    out += " -->\n";
  }

  void write_row(const Document& document, uint32_t word, std::string& out) const {
    const auto add = [&](std::string_view value) {
      out.append("\t").append(value.empty() ? "_" : escaped_for_vertical(value));
    };
    out += escaped_for_vertical(document.word(word));
    if (has_tags_) add(columns_.tags()[word]);
    if (!has_tags_ && !columns_.tags()[word].empty())
      columns_.note("the tags are left out, since the first rows have none. --to jsonl keeps them.");
    if (columns_.has_confidences()) add(columns_.confidence(word));
    for (const FurtherColumn* column : further_) add(column != nullptr ? columns_.value(*column, word) : "");
    out += '\n';
  }

  std::vector<std::string> names_;
  std::vector<const FurtherColumn*> further_;  // of the passage in hand
  uint64_t documents_ = 0;
  bool has_tags_ = false;
  bool is_glued_ = false;  // the last word touches the next
};

}  // namespace

std::unique_ptr<Writer> make_vertical_writer(const WriteOptions& options) {
  return std::make_unique<VerticalWriter>(options);
}

}  // namespace cotag

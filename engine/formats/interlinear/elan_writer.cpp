// Writes an ELAN file again with new tiers. They are spliced into its text, so that all else stays as it was.
#include <map>

#include "engine/core/base/error.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/interlinear/elan.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {
namespace {

std::string escaped_for_xml(std::string_view text) {
  std::string escaped;
  for (const char byte : text) {
    escaped += byte == '&'      ? "&amp;"
               : byte == '<'    ? "&lt;"
               : byte == '>'    ? "&gt;"
               : byte == '"'    ? "&quot;"
               : is_blank(byte) ? " "
                                : std::string(1, byte);
  }
  return escaped;
}

// Whole lines go before the line of the element at the offset, if nothing else is on it.
void insert_lines(std::string& xml, size_t offset, const std::string& lines) {
  const size_t before = xml.find_last_not_of(" \t", offset - 1);
  xml.insert(before != npos && xml[before] == '\n' ? before + 1 : offset, lines);
}

class ElanWriter : public ColumnWriter {
 public:
  using ColumnWriter::ColumnWriter;

  void finish(std::string& out) override {
    if (!file_) refuse_input();
    std::string xml = file_->xml;
    std::string constraints;
    std::string elements;
    for (const NewTier& tier : tiers_) elements.append(tier.xml).append("    </TIER>\n");
    for (const auto& [constraint, type] : types_) {
      elements += fmt::format(
          R"(    <LINGUISTIC_TYPE CONSTRAINTS="{}" GRAPHIC_REFERENCES="false" LINGUISTIC_TYPE_ID="{}" TIME_ALIGNABLE="false"/>)"
          "\n",
          constraint, type);
      if (!file_->names.contains(constraint))
        constraints += fmt::format("    <CONSTRAINT STEREOTYPE=\"{}\"/>\n", constraint);
    }
    // From the end, so that the offsets hold.
    if (file_->after_constraints == file_->after_tiers) elements += std::exchange(constraints, "");
    insert_lines(xml, file_->after_constraints, constraints);
    insert_lines(xml, file_->after_tiers, elements);
    if (const size_t at = file_->last_id_at; at > 0 && at < file_->after_tiers)
      xml.replace(at, xml.find('<', at) - at, std::to_string(last_id_));
    declare_utf8(xml);
    if (file_->had_mark) out += byte_order_mark;
    for (const char byte : xml) out.append(byte == '\n' && file_->had_returns ? "\r" : "").push_back(byte);
  }

 private:
  struct NewTier {
    std::string layer;
    std::string parent;
    std::string id;
    std::string xml;
  };

  [[noreturn]] static void refuse_input() {
    fail(Fault::usage,
         "--to eaf adds tiers to the ELAN file that is read, so it takes one such file with some text. "
         "Tag them one by one, or use --to conllu.");
  }

  static void declare_utf8(std::string& xml) {
    const size_t key = xml.starts_with("<?xml") ? xml.substr(0, xml.find("?>")).find("encoding") : npos;
    const size_t open = key == npos ? npos : xml.find_first_of("\"'", key);
    if (open == npos) return;
    const size_t length = xml.find(xml[open], open + 1) - open - 1;
    if (ascii_lower(xml.substr(open + 1, length)) != "utf-8") xml.replace(open + 1, length, "UTF-8");
  }

  void lay_out(const Document& document, std::string& /*out*/) override {
    columns_.refuse_scores(true);
    const auto file = std::dynamic_pointer_cast<const ElanFile>(document.original);
    if (!file || (file_ && file != file_)) refuse_input();
    if (!std::exchange(file_, file)) {
      last_id_ = file->last_id;
      names_ = file->names;
    }
    for (uint32_t word = 0; word < document.words.size(); ++word) {
      const Document::Range token = token_of(document, word);
      if (word == token.first) pass(document.at(token.written));
      const ElanFile::Anchor& anchor = file_->anchors[anchor_];
      std::string tier = anchor.annotation->tier->id;
      std::string id = anchor.annotation->id;
      if (!anchor.is_word) {
        id = previous_ = annotate("words", tier, id, document.word(word));
        tier = tier_for("words", tier).id;
      }
      if (columns_.is_retagged() || !columns_.has_further_predictions())
        annotate("tags", tier, id, columns_.tags()[word]);
      if (columns_.has_confidences()) annotate("confidence", tier, id, columns_.confidence(word));
      for (const FurtherColumn& column : columns_.further()) {
        if (column.predicted && (*column.predicted)[word] != "_")
          annotate(column.name, tier, id, (*column.predicted)[word]);
      }
    }
  }

  // The tokens come in the order of the annotations, however the text was split.
  void pass(std::string_view token) {
    for (; anchor_ < file_->anchors.size(); ++anchor_, done_ = 0, previous_.clear()) {
      const size_t at = file_->anchors[anchor_].annotation->value.find(token, done_);
      if (at == npos) continue;
      done_ = at + token.size();
      return;
    }
    refuse_input();
  }

  std::string unused_name(const std::string& stem, const std::string& ending) {
    std::string name = stem + ending;
    for (size_t number = 2; !names_.insert(name).second; ++number)
      name = fmt::format("{}-{}{}", stem, number, ending);
    return name;
  }

  NewTier& tier_for(const std::string& layer, const std::string& parent) {
    for (NewTier& tier : tiers_) {
      if (tier.layer == layer && tier.parent == parent) return tier;
    }
    std::string& type = types_[layer == "words" ? "Symbolic_Subdivision" : "Symbolic_Association"];
    if (type.empty()) type = unused_name(layer == "words" ? "cotag-subdivision" : "cotag-association", "");
    const std::string id = unused_name("cotag-" + layer, '@' + parent.substr(parent.find('@') + 1));
    const std::string& participant = file_->anchors[anchor_].annotation->tier->participant;
    columns_.note(fmt::format("the {} are in the new tier {}.",
                              layer == "words" || layer == "tags" ? layer : layer + " values", id));
    const std::string xml = fmt::format(
        "    <TIER LINGUISTIC_TYPE_REF=\"{}\" PARENT_REF=\"{}\"{} TIER_ID=\"{}\">\n", type,
        escaped_for_xml(parent),
        participant.empty() ? "" : " PARTICIPANT=\"" + escaped_for_xml(participant) + '"', escaped_for_xml(id));
    return tiers_.emplace_back(NewTier{layer, parent, id, xml});
  }

  // Returns the new annotation's id.
  std::string annotate(const std::string& layer, const std::string& tier, const std::string& parent,
                       std::string_view value) {
    if (value.empty()) return "";
    std::string id = fmt::format("a{}", ++last_id_);
    tier_for(layer, tier).xml += fmt::format(
        "        <ANNOTATION>\n"
        "            <REF_ANNOTATION ANNOTATION_ID=\"{}\" ANNOTATION_REF=\"{}\"{}>\n"
        "                <ANNOTATION_VALUE>{}</ANNOTATION_VALUE>\n"
        "            </REF_ANNOTATION>\n"
        "        </ANNOTATION>\n",
        id, escaped_for_xml(parent),
        layer == "words" && !previous_.empty() ? " PREVIOUS_ANNOTATION=\"" + previous_ + '"' : "",
        escaped_for_xml(value));
    return id;
  }

  std::shared_ptr<const ElanFile> file_;
  std::set<std::string> names_;
  std::vector<NewTier> tiers_;
  std::map<std::string, std::string> types_;  // by their constraints
  uint64_t last_id_ = 0;
  size_t anchor_ = 0;
  size_t done_ = 0;       // bytes of the anchor's text
  std::string previous_;  // the id of the last word under it
};

}  // namespace

std::unique_ptr<Writer> make_elan_writer(const WriteOptions& options) {
  return std::make_unique<ElanWriter>(options);
}

}  // namespace cotag

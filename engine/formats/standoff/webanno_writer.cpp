// Writing WebAnno TSV 3.3, in the layers that INCEpTION has built in.
#include "engine/core/base/error.hpp"
#include "engine/core/base/lists.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/standoff/webanno_cells.hpp"
#include "engine/formats/terms/layer_names.hpp"
#include "engine/formats/terms/tag_names.hpp"
#include "engine/formats/writing/tag_columns.hpp"
#include "engine/formats/writing/tag_kinds.hpp"

namespace cotag {
namespace {

class WebAnnoWriter : public ColumnWriter {
 public:
  using ColumnWriter::ColumnWriter;

 private:
  void lay_out(const Document& document, std::string& out) override {
    columns_.refuse_scores();
    columns_.refuse_words_with("\t\n\r", "a tab or a line end");
    if (sentences_before_ == 0) write_header(document, out);
    for (const FurtherColumn& column : columns_.further()) {
      if (!contains(layers_, column.name))
        columns_.note(fmt::format("--to webanno leaves out the column {}.", shown(column.name)));
    }
    // Offsets are those of the input's text, where it has one.
    size_t passed = 0;
    const auto pass_to = [&](size_t offset) {
      offset_ += utf16_length(document.source_text().substr(passed, offset - passed));
    };
    for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
      if (document.source == Document::Source::raw_text) {
        pass_to(extent_of(document, sentence).offset);
        passed = extent_of(document, sentence).end();
      } else {
        const Document::Part* part = part_at(document, sentence);
        const uint64_t next = offset_ + (sentences_before_ + sentence > 0 ? 1 : 0);
        const uint64_t given = part != nullptr ? part->utf16_start.value_or(next) : next;
        offset_ = given >= offset_ ? given : next;
      }
      write_sentence(document, sentence, out);
    }
    if (document.source == Document::Source::raw_text) pass_to(document.source_text().size());
  }

  void write_header(const Document& document, std::string& out) {
    const std::string named = canonical_column(columns_.layer());
    tag_layer_ = are_span_tags(columns_.tags())        ? "names"
                 : is_among(named, "xpos feats lemma") ? named
                                                       : "upos";
    const std::vector<std::string> tags = columns_.tags().distinct();
    if (tag_layer_ == "upos" && named != "upos" && !std::ranges::all_of(tags, is_universal_tag) &&
        find_layer(columns_.further(), "xpos") == nullptr)
      tag_layer_ = "xpos";
    const auto has_layer = [&](std::string_view name) {
      return name == tag_layer_ || find_layer(columns_.further(), name) != nullptr;
    };
    out += "#FORMAT=WebAnno TSV 3.3\n";
    const auto declare = [&](std::string_view type, std::string_view features) {
      out += fmt::format("#T_SP=de.tudarmstadt.ukp.dkpro.core.api.{}|{}\n", type, features);
    };
    for (const char* name : {"xpos", "upos"}) {
      if (has_layer(name)) layers_.emplace_back(name);
    }
    if (!layers_.empty())
      declare("lexmorph.type.pos.POS", layers_.size() > 1     ? "PosValue|coarseValue"
                                       : layers_[0] == "upos" ? "coarseValue"
                                                              : "PosValue");
    for (const auto& [name, type] :
         {std::pair{"feats", "lexmorph.type.morph.MorphologicalFeatures"},
          std::pair{"lemma", "segmentation.type.Lemma"}, std::pair{"names", "ner.type.NamedEntity"}}) {
      if (!has_layer(name)) continue;
      layers_.emplace_back(name);
      declare(type, "value");
    }
    has_surface_ = !document.ranges.empty();
    // It lies over the words of a range, and has its written token.
    if (has_surface_) declare("segmentation.type.SurfaceForm", "value");
    out += '\n';
  }

  std::string_view value(std::string_view layer, size_t word) const {
    if (layer == tag_layer_) return columns_.tags()[word];
    const FurtherColumn* column = find_layer(columns_.further(), layer);
    const std::string_view found = column != nullptr ? columns_.value(*column, word) : "";
    return found == "_" ? "" : found;
  }

  std::vector<std::string> cells_of_names(uint32_t first, uint32_t end) {
    std::vector<std::string_view> tags;
    for (uint32_t word = first; word < end; ++word) tags.push_back(value("names", word));
    if (contains(tags, "")) columns_.note("--to webanno cannot tell an unknown tag from O.");
    std::vector<std::string> cells(tags.size(), "_");
    for (const TaggedSpan& span : spans_in(tags)) {
      const std::string number = span.end - span.first > 1 ? fmt::format("[{}]", ++spans_) : "";
      for (size_t word = span.first; word < span.end; ++word) cells[word] = webanno_escaped(span.type) + number;
    }
    return cells;
  }

  // A token is a word here, so the text has the words of a range, and a layer has what was written.
  void write_sentence(const Document& document, uint32_t sentence, std::string& out) {
    const uint32_t first = document.sentence_starts[sentence];
    const uint32_t end = document.sentence_starts[sentence + 1];
    const bool has_names = usual_kind(layers_.back()) == kinds::spans;
    const std::vector<std::string> names = has_names ? cells_of_names(first, end) : std::vector<std::string>();
    std::string text;
    std::string rows;
    for (uint32_t word = first; word < end; ++word) {
      const Document::Range token = token_of(document, word);
      const uint64_t begin = std::exchange(offset_, offset_ + utf16_length(document.word(word)));
      rows += fmt::format("{}-{}\t{}-{}\t{}\t", sentences_before_ + sentence + 1, word - first + 1, begin,
                          offset_, webanno_escaped(document.word(word)));
      for (const std::string& layer : layers_) {
        const std::string_view own = value(layer, word);
        // Both parts of speech are features of one annotation, which `*` leaves empty.
        const bool annotated =
            is_among(layer, "upos xpos") && !(value("upos", word).empty() && value("xpos", word).empty());
        rows += usual_kind(layer) == kinds::spans ? names[word - first]
                : !own.empty()                    ? webanno_escaped(own)
                : annotated                       ? "*"
                                                  : "_";
        rows += '\t';
      }
      const bool in_range = token.end - token.first > 1;
      spans_ += in_range && word == token.first ? 1 : 0;
      if (in_range && !has_surface_)
        columns_.note("--to webanno leaves out ranges that the first sentences have none of.");
      if (has_surface_)
        rows += in_range ? fmt::format("{}[{}]\t", webanno_escaped(document.at(token.written)), spans_) : "_\t";
      rows += '\n';
      const std::string_view gap = word + 1 == end        ? ""
                                   : word + 1 < token.end ? " "
                                                          : gap_after(document, sentence, token);
      for (const char byte : fmt::format("{}{}", document.word(word), gap))
        text += byte == '\n'              ? "\n#Text="
                : has("\\\t\r\f\b", byte) ? webanno_escaped({&byte, 1})
                                          : std::string(1, byte);
      offset_ += utf16_length(gap);
    }
    out += '\n';
    const Document::Slice id = document.details_of(sentence).id;
    if (id.length > 0 && !has_any(document.at(id), is_blank))
      out.append("#Sentence.id=").append(document.at(id)).push_back('\n');
    out.append("#Text=").append(text).append("\n").append(rows);
  }

  std::vector<std::string> layers_;
  std::string tag_layer_;
  bool has_surface_ = false;
  uint64_t offset_ = 0;
  uint64_t spans_ = 0;
};

}  // namespace

std::unique_ptr<Writer> make_webanno_writer(const WriteOptions& options) {
  return std::make_unique<WebAnnoWriter>(options);
}

}  // namespace cotag

// Writing JSON by hand: a tree of values for each sentence would cost more than tagging it.
#include "engine/core/base/error.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/json/json_text.hpp"
#include "engine/formats/terms/column_names.hpp"
#include "engine/formats/writing/metadata.hpp"
#include "engine/formats/writing/tag_columns.hpp"

namespace cotag {
namespace {

// One object a sentence, each on a line of its own; with `array`, inside brackets.
class JsonWriter : public ColumnWriter {
 public:
  JsonWriter(const WriteOptions& options, bool array) : ColumnWriter(options), array_(array) {}

  void finish(std::string& out) override {
    if (array_) out += sentences_before_ == 0 ? "[]\n" : "\n]\n";
  }

 private:
  struct Range {
    size_t begin;
    size_t end;
  };

  void lay_out(const Document& document, std::string& out) override {
    size_t counted_bytes = 0;
    uint64_t character = document.first_character.value_or(0);
    for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
      first_ = document.sentence_starts[sentence];
      end_ = document.sentence_starts[sentence + 1];
      if (array_) out += sentences_before_ + sentence == 0 ? "[\n" : ",\n";
      out += '{';
      if (const Document::Header* header = document.header_at(sentence)) begin_document(*header);
      out += of_document_;
      if (const Document::Slice id = document.details_of(sentence).id; id.length > 0) {
        out += "\"sent_id\": ";
        append_string(document.at(id), out);
        out += ", ";
      }
      for (const auto& [key, value] : metadata_of(document, sentence))
        append_member(std::string(sentence_key) + key, value, out);
      if (document.first_character) {
        const size_t start = token_of(document, first_).written.offset;
        character +=
            count_characters(std::string_view(document.text).substr(counted_bytes, start - counted_bytes));
        counted_bytes = start;
        out += fmt::format("\"start\": {}, ", character);
      }
      write_sentence(document, sentence, out);
      out += array_ ? "}" : "}\n";
    }
  }

  void begin_document(const Document::Header& header) {
    of_document_ = fmt::format("\"document\": {}, ", ++documents_);
    if (!header.id.empty()) append_member("document_id", header.id, of_document_);
    for (const auto& [key, value] : header.metadata)
      append_member(std::string(document_key) + key, value, of_document_);
  }

  static void append_member(std::string_view key, std::string_view value, std::string& out) {
    if (value.empty()) return;
    append_string(key, out);
    append_string(value, out += ": ");
    out += ", ";
  }

  // A word of a range has the place of its token.
  void place_words(const Document& document, uint32_t sentence) {
    text_.clear();
    offsets_.clear();
    bytes_.clear();
    size_t characters = 0;
    for (uint32_t word = first_; word < end_;) {
      const Document::Range token = token_of(document, word);
      const size_t begin = std::exchange(characters, characters + count_characters(document.at(token.written)));
      offsets_.resize(token.end - first_, {begin, characters});
      bytes_.resize(token.end - first_, {text_.size(), text_.size() + token.written.length});
      word = token.end;
      const std::string_view gap = word < end_ ? gap_after(document, sentence, token) : "";
      text_.append(document.at(token.written)).append(gap);
      characters += count_characters(gap);
    }
  }

  template <class WriteItem>
  void write_list(std::string_view key, std::string& out, const WriteItem& write_item) const {
    out += ", ";
    append_string(key, out);
    out += ": [";
    for (uint32_t word = first_; word < end_; ++word) {
      if (word > first_) out += ", ";
      write_item(word);
    }
    out += ']';
  }

  void write_tags(const Annotation& tags, std::string& out) const {
    write_list("tags", out, [&](uint32_t word) { append_value(tags[word], out); });
  }

  void write_sentence(const Document& document, uint32_t sentence, std::string& out) {
    place_words(document, sentence);
    out += "\"text\": ";
    append_string(text_, out);
    write_list("tokens", out, [&](uint32_t word) { append_string(document.word(word), out); });
    write_tags(columns_.tags(), out);
    write_list("offsets", out, [&](uint32_t word) {
      const Range range = offsets_[word - first_];
      out.append("[").append(std::to_string(range.begin)).append(", ").append(std::to_string(range.end)) += ']';
    });
    if (columns_.has_confidences())
      write_list("confidences", out, [&](uint32_t word) { out += columns_.confidence(word); });
    write_ranges(document, out);
    write_further(out);
    write_spans(out);
    if (columns_.ranks() == 0) return;
    out += ", \"nbest\": [";
    for (uint32_t rank = 0; columns_.has_rank(sentence, rank); ++rank) {
      out +=
          fmt::format(R"({}{{"probability": {})", rank > 0 ? ", " : "", columns_.probability(sentence, rank));
      write_tags(columns_.ranked(rank), out);
      out += '}';
    }
    out += ']';
  }

  void write_ranges(const Document& document, std::string& out) const {
    bool any = false;
    for (uint32_t word = first_; word < end_ && !document.ranges.empty(); ++word) {
      const Document::Range range = token_of(document, word);
      if (!is_in_range(document, word) || range.first != word) continue;
      out += fmt::format(R"({}{{"first": {}, "end": {}, "text": )",
                         std::exchange(any, true) ? ", " : ", \"ranges\": [", range.first - first_,
                         range.end - first_);
      append_string(document.at(range.written), out);
      out += '}';
    }
    if (any) out += ']';
  }

  void write_further(std::string& out) const {
    for (const FurtherColumn& column : columns_.further()) {
      const bool clashes = is_among(
          column.name, "document sent_id start text tokens tags offsets confidences ranges spans nbest");
      write_list(clashes ? column.name + "_column" : column.name, out,
                 [&](uint32_t word) { append_value(columns_.value(column, word), out); });
      if (!column.predicted || column.predicted->confidences.empty()) continue;
      write_list(column.name + "_confidences", out,
                 [&](uint32_t word) { out += fmt::format("{:.4f}", column.predicted->confidences[word]); });
    }
  }

  void write_spans(std::string& out) {
    const auto& further = columns_.further();
    const auto names = std::ranges::find_if(
        further, [](const FurtherColumn& column) { return column.holds(kinds::spans) && column.predicted; });
    const Annotation& tags = names == further.end() ? columns_.tags() : *names->predicted;
    tags_.clear();
    for (uint32_t word = first_; word < end_; ++word) {
      if (!parse_span_tag(tags[word])) return;
      tags_.push_back(tags[word]);
    }
    if (std::ranges::all_of(tags_, [](std::string_view tag) { return tag.empty(); })) return;
    out += ", \"spans\": [";
    for (const TaggedSpan& span : spans_in(tags_)) {
      out += fmt::format("{}{{\"start\": {}, \"end\": {}, \"label\": ", out.back() == '[' ? "" : ", ",
                         offsets_[span.first].begin, offsets_[span.end - 1].end);
      append_string(span.type, out);
      out += ", \"text\": ";
      const size_t begin = bytes_[span.first].begin;
      append_string(std::string_view(text_).substr(begin, bytes_[span.end - 1].end - begin), out);
      out += '}';
    }
    out += ']';
  }

  bool array_;
  uint64_t documents_ = 0;
  std::string of_document_;  // the members that each of its sentences has
  // Of the sentence in hand.
  uint32_t first_ = 0;
  uint32_t end_ = 0;
  std::string text_;
  std::vector<Range> offsets_;
  std::vector<Range> bytes_;
  std::vector<std::string_view> tags_;
};

}  // namespace

std::unique_ptr<Writer> make_json_writer(const WriteOptions& options) {
  return std::make_unique<JsonWriter>(options, true);
}
std::unique_ptr<Writer> make_jsonl_writer(const WriteOptions& options) {
  return std::make_unique<JsonWriter>(options, false);
}

}  // namespace cotag

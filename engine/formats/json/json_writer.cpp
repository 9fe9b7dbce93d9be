// Writing JSON by hand: a tree of values for each sentence would cost more than tagging it.
#include "engine/base/error.hpp"
#include "engine/formats/json/json_records.hpp"
#include "engine/formats/stream/passage_source.hpp"
#include "engine/formats/stream/tag_columns.hpp"
#include "engine/text/characters.hpp"

namespace cotag {
namespace {

void append_string(std::string_view text, std::string& out) {
  out += '"';
  for (const char byte : text) {
    if (byte == '"' || byte == '\\') out += '\\';
    is_blank(byte)&& byte != ' ' ? out += fmt::format("\\u{:04x}", static_cast<int>(byte)) : out += byte;
  }
  out += '"';
}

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

  void lay_out(const Passage& passage, std::string& out) override {
    size_t counted_bytes = 0;
    uint64_t character = passage.first_character.value_or(0);
    for (uint32_t sentence = 0; sentence < passage.size(); ++sentence) {
      first_ = passage.sentence_starts[sentence];
      end_ = passage.sentence_starts[sentence + 1];
      if (array_) out += sentences_before_ + sentence == 0 ? "[\n" : ",\n";
      out += '{';
      documents_ += columns_.opens_document(sentence) ? 1 : 0;
      if (documents_ > 0) out += fmt::format("\"document\": {}, ", documents_);
      if (passage.first_character) {
        const size_t start = passage.words[first_].offset;
        character +=
            count_characters(std::string_view(passage.text).substr(counted_bytes, start - counted_bytes));
        counted_bytes = start;
        out += fmt::format("\"start\": {}, ", character);
      }
      write_sentence(passage, sentence, out);
      out += array_ ? "}" : "}\n";
    }
  }

  // The text as it was written where that is known, else the words with spaces between them.
  void place_words(const Passage& passage) {
    text_.clear();
    offsets_.clear();
    bytes_.clear();
    size_t characters = 0;
    for (uint32_t word = first_; word < end_; ++word) {
      std::string_view gap;
      if (word > first_ && passage.source == Passage::Source::running_text) {
        const std::string_view before = passage.word(word - 1);
        gap = {before.data() + before.size(), passage.word(word).data()};
      } else if (word > first_ && !touches_next(passage, word - 1)) {
        gap = " ";
      }
      const size_t begin = characters + count_characters(gap);
      characters = begin + count_characters(passage.word(word));
      offsets_.push_back({begin, characters});
      text_.append(gap).append(passage.word(word));
      bytes_.push_back({text_.size() - passage.words[word].length, text_.size()});
    }
  }

  template <class WriteItem>
  void write_list(std::string_view key, std::string& out, const WriteItem& write_item) const {
    out.append(", \"").append(key).append("\": [");
    for (uint32_t word = first_; word < end_; ++word) {
      if (word > first_) out += ", ";
      write_item(word);
    }
    out += ']';
  }

  void write_tags(const TagColumn& tags, std::string& out) const {
    write_list("tags", out, [&](uint32_t word) {
      tags[word].empty() ? void(out += "null") : append_string(tags[word], out);
    });
  }

  void write_sentence(const Passage& passage, uint32_t sentence, std::string& out) {
    place_words(passage);
    out += "\"text\": ";
    append_string(text_, out);
    write_list("tokens", out, [&](uint32_t word) { append_string(passage.word(word), out); });
    write_tags(columns_.tags(), out);
    write_list("offsets", out, [&](uint32_t word) {
      const Range range = offsets_[word - first_];
      out.append("[")
          .append(std::to_string(range.begin))
          .append(", ")
          .append(std::to_string(range.end))
          .append("]");
    });
    if (columns_.has_confidences())
      write_list("confidences", out, [&](uint32_t word) { out += columns_.confidence(word); });
    write_spans(out);
    if (columns_.ranks() == 0) return;
    out += ", \"nbest\": [";
    for (uint32_t rank = 0; columns_.has_rank(sentence, rank); ++rank) {
      out.append(rank > 0 ? ", " : "")
          .append("{\"probability\": ")
          .append(columns_.probability(sentence, rank));
      write_tags(columns_.ranked(rank), out);
      out += '}';
    }
    out += ']';
  }

  void write_spans(std::string& out) {
    spans_.clear();
    for (uint32_t word = first_; word < end_; ++word) {
      const auto tag = parse_span_tag(columns_.tags()[word]);
      if (!tag) return;
      spans_.push_back(*tag);
    }
    if (std::all_of(spans_.begin(), spans_.end(),
                    [](const SpanTag& tag) { return tag.role == SpanTag::unknown; }))
      return;
    to_iob2(spans_);
    out += ", \"spans\": [";
    for (size_t begin = 0, last = 0; begin < spans_.size(); begin = ++last) {
      if (!spans_[begin].in_span()) continue;
      while (last + 1 < spans_.size() && spans_[last + 1].role == 'I') ++last;
      out += fmt::format("{}{{\"start\": {}, \"end\": {}, \"label\": ", out.back() == '[' ? "" : ", ",
                         offsets_[begin].begin, offsets_[last].end);
      append_string(spans_[begin].type, out);
      out += ", \"text\": ";
      append_string(std::string_view(text_).substr(bytes_[begin].begin, bytes_[last].end - bytes_[begin].begin),
                    out);
      out += '}';
    }
    out += ']';
  }

  bool array_;
  uint64_t documents_ = 0;
  // Of the sentence in hand.
  uint32_t first_ = 0;
  uint32_t end_ = 0;
  std::string text_;
  std::vector<Range> offsets_;
  std::vector<Range> bytes_;
  std::vector<SpanTag> spans_;
};

}  // namespace

std::unique_ptr<Writer> make_json_writer(const WriteOptions& options, bool array) {
  return std::make_unique<JsonWriter>(options, array);
}

}  // namespace cotag

// Writing brat's standoff format. The spans point into the text file beside the output, which is written too
// unless it is there already, as when it was the input.

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/writing/tag_columns.hpp"
#include "engine/formats/writing/tag_kinds.hpp"

namespace cotag {
namespace {

class BratWriter : public ColumnWriter {
 public:
  explicit BratWriter(const WriteOptions& options) : ColumnWriter(options) {
    if (!options.output.ends_with(".ann"))
      fail(Fault::usage, "brat has two files, NAME.ann and NAME.txt. Give -o NAME.ann, and both are written.");
    path_ = options.output.substr(0, options.output.size() - 3) + "txt";
    is_given_ = path_exists(path_);
    const std::string earlier =
        is_file(options.output) ? '\n' + read_file(options.runtime, options.output) : "";
    for (const char* start : {"\nR", "\nE", "\nA", "\nN", "\n*"}) {
      if (has(earlier, start))
        fail(Fault::usage, "{} has relations or attributes, which would be lost. Write to another name.",
             options.output);
    }
    if (is_given_) text_ = read_file(options.runtime, path_);
  }

  void finish(std::string& /*out*/) override {
    if (!is_given_) return write_file(columns_.options().runtime, path_, text_);
    if (!without_leading_gap(left()).empty()) refuse_text();
  }

 private:
  struct Place {
    size_t byte = 0;
    size_t character = 0;
  };

  [[noreturn]] void refuse_text() const {
    fail(Fault::usage,
         "the spans belong to {}, which is there already with another text, or not in UTF-8. Move it, "
         "or give the output another name.",
         path_);
  }

  std::string_view left() const { return std::string_view(text_).substr(done_.byte); }

  Place pass(size_t bytes) {
    done_ = {done_.byte + bytes, done_.character + count_characters(left().substr(0, bytes))};
    return done_;
  }

  std::pair<Place, Place> find(std::string_view token) {
    while (!left().starts_with(token)) {
      if (gap_length(left()) == 0) refuse_text();
      pass(gap_length(left()));
    }
    const Place begin = done_;
    return {begin, pass(token.size())};
  }

  void lay_out(const Document& document, std::string& out) override {
    columns_.refuse_extras();
    columns_.refuse_words_with("\t\n\r", "a tab or a line end");
    columns_.refuse_tags_with(std::string(all_blanks) + ';', "a blank or a semicolon");
    const bool spans = are_span_tags(columns_.tags());
    for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
      if (!is_given_) {
        if (!text_.empty() && columns_.opens_document(sentence)) text_ += '\n';
        text_.append(text_of(document, sentence)).push_back('\n');
      }
      const uint32_t first = document.sentence_starts[sentence];
      std::vector<std::pair<Place, Place>> places;
      std::vector<std::string_view> tags;
      for (uint32_t word = first; word < document.sentence_starts[sentence + 1]; ++word) {
        const Document::Range token = token_of(document, word);
        places.push_back(word == token.first ? find(document.at(token.written)) : places.back());
        tags.push_back(columns_.tags()[word]);
        if (spans && tags.back().empty()) columns_.note("--to brat cannot tell an unknown tag from O.");
        if (spans || tags.back().empty()) continue;
        write_span(tags.back(), places.back().first, places.back().second, out);
        if (is_in_range(document, word))
          out += fmt::format("#{0}\tAnnotatorNotes T{0}\t{1}\n", count_, document.word(word));
      }
      for (const TaggedSpan& span : spans ? spans_in(tags) : std::vector<TaggedSpan>())
        write_span(span.type, places[span.first].first, places[span.end - 1].second, out);
    }
  }

  // A span has a fragment in each of its lines.
  void write_span(std::string_view type, Place begin, Place end, std::string& out) {
    std::string fragments;
    std::string words;
    for (Place at = begin; at.byte < end.byte;) {
      const std::string_view rest = std::string_view(text_).substr(at.byte, end.byte - at.byte);
      const std::string_view fragment = rest.substr(0, rest.find_first_of("\t\r\n"));
      const size_t characters = count_characters(fragment);
      if (!strip_blanks(fragment).empty()) {
        fragments +=
            fmt::format("{}{} {}", fragments.empty() ? "" : ";", at.character, at.character + characters);
        words.append(words.empty() ? "" : " ").append(fragment);
      }
      at = {at.byte + fragment.size() + 1, at.character + characters + 1};
    }
    out += fmt::format("T{}\t{} {}\t{}\n", ++count_, type, fragments, words);
  }

  std::string path_;
  std::string text_;
  bool is_given_ = false;
  Place done_;  // how far the words have come in the text
  uint64_t count_ = 0;
};

}  // namespace

std::unique_ptr<Writer> make_brat_writer(const WriteOptions& options) {
  return std::make_unique<BratWriter>(options);
}

}  // namespace cotag

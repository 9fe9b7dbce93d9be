// A corpus as one document again, with all that its sentences keep of their sources.
#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/core/document/tokens.hpp"

namespace cotag {
namespace {

class Gathering {
 public:
  explicit Gathering(const Corpus& corpus) : corpus_(corpus) {}

  Document gather() {
    if (!corpus_.empty() && corpus_.line(0) > 0) whole_.file = corpus_.name();
    // The texts come first and together, so that they can be split again.
    std::vector<uint32_t> starts;
    for (uint32_t sentence = 0; sentence < corpus_.size(); ++sentence) starts.push_back(copy_text(sentence));
    whole_.source_end = static_cast<uint32_t>(whole_.text.size());
    for (uint32_t sentence = 0; sentence < corpus_.size(); ++sentence) {
      whole_.sentence_lines.push_back(corpus_.line(sentence));
      const auto& [source, number] = corpus_.source(sentence);
      const Document::Header* header = source ? source->header_at(number) : nullptr;
      if (corpus_.opens_document(sentence) || (header != nullptr && header->is_record))
        whole_.begin_document(header != nullptr ? *header : Document::Header());
      if (!source || source->details_of(number).source == Document::Source::none)
        copy_part(corpus_.source(sentence));
      source ? copy_sentence(*source, number, starts[sentence]) : list_words(sentence);
      whole_.sentence_starts.push_back(static_cast<uint32_t>(whole_.words.size()));
    }
    for (uint32_t token = 0; token < corpus_.token_count(); ++token) {
      whole_.tags.set(token, corpus_.tag_name(token));
      if (corpus_.asked(token) == Asked::no) continue;
      whole_.asked.resize(corpus_.token_count());
      whole_.asked[token] = corpus_.asked(token);
    }
    sum_up_details(whole_);
    return std::move(whole_);
  }

 private:
  using Slice = Document::Slice;

  Slice store(std::string_view text) {
    if (whole_.text.size() + text.size() > UINT32_MAX)
      fail(Fault::input, "{} is too large to write at once. Use a part of it.", corpus_.name());
    whole_.text += text;
    return {static_cast<uint32_t>(whole_.text.size() - text.size()), static_cast<uint32_t>(text.size())};
  }

  // Returns where it starts. Sentences that followed each other in raw text keep what was between them.
  uint32_t copy_text(uint32_t sentence) {
    const Corpus::Source& source = corpus_.source(sentence);
    if (!source.document || source.document->details_of(source.sentence).source == Document::Source::none)
      return 0;
    copy_part(source);
    Slice extent = extent_of(*source.document, source.sentence);
    const Corpus::Source& next = corpus_.source(sentence + 1);
    const bool goes_on = source.document->source == Document::Source::raw_text &&
                         next.document == source.document && next.sentence == source.sentence + 1;
    if (goes_on) extent.length = extent_of(*next.document, next.sentence).offset - extent.offset;
    const uint32_t start = store(source.document->at(extent)).offset;
    if (!goes_on) store("\n");
    return start;
  }

  // For the sentence whose text or words are stored next.
  void copy_part(const Corpus::Source& source) {
    const Document::Part* part = source.document ? part_at(*source.document, source.sentence) : nullptr;
    if (std::exchange(part_, part) == part) return;
    const auto offset = static_cast<uint32_t>(whole_.text.size());
    if (part == nullptr) return whole_.parts.push_back({offset});
    whole_.parts.push_back({offset, opens_paragraph(*source.document, source.sentence), part->metadata});
  }

  void list_words(uint32_t sentence) {
    for (size_t token = whole_.words.size(); token < corpus_.view().start(sentence + 1); ++token)
      whole_.words.push_back(store(corpus_.written(static_cast<uint32_t>(token))));
    whole_.details.emplace_back();
  }

  void copy_sentence(const Document& from, uint32_t sentence, uint32_t start) {
    Document::Details details = from.details_of(sentence);
    const Slice extent = details.source == Document::Source::none ? Slice() : extent_of(from, sentence);
    const auto moved = [&](Slice slice) {
      const bool in_text = slice.offset >= extent.offset && slice.end() <= extent.end();
      return in_text ? Slice{slice.offset - extent.offset + start, slice.length} : store(from.at(slice));
    };
    const uint32_t first = from.sentence_starts[sentence];
    const uint32_t end = from.sentence_starts[sentence + 1];
    copy_columns(from, first, end);
    for (uint32_t word = first; word < end; ++word) {
      const auto here = static_cast<uint32_t>(whole_.words.size());
      whole_.words.push_back(moved(from.words[word]));
      if (!is_in_range(from, word)) continue;
      const Document::Range range = token_of(from, word);
      if (range.first == word) whole_.ranges.push_back({here, here + range.end - word, moved(range.written)});
    }
    if (whole_.tags.name.empty()) whole_.tags.name = from.tags.name;
    if (whole_.tag_heading.empty()) whole_.tag_heading = from.tag_heading;
    // Rows in other columns than the first ones cannot stand in the same file.
    if (details.rows.length > 0 && !std::exchange(has_rows_, true)) whole_.conllu_columns = from.conllu_columns;
    if (from.conllu_columns != whole_.conllu_columns) details.rows = {};
    for (Slice* part : {&details.id, &details.comments, &details.rows}) *part = store(from.at(*part));
    whole_.details.push_back(details);
  }

  void copy_columns(const Document& from, uint32_t first, uint32_t end) {
    for (const Annotation& column : from.columns) {
      Annotation& to = whole_.column(column.name);
      for (uint32_t word = first; word < end; ++word) to.set(whole_.words.size() + word - first, column[word]);
    }
  }

  const Corpus& corpus_;
  Document whole_;
  const Document::Part* part_ = nullptr;  // of the last sentence that was stored
  bool has_rows_ = false;
};

}  // namespace

Document document_of(const Corpus& corpus) { return Gathering(corpus).gather(); }

}  // namespace cotag

// A corpus as one passage again, with all that its sentences keep of their sources.
#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/formats/stream/passage_source.hpp"
#include "engine/formats/stream/writer.hpp"

namespace cotag {
namespace {

class Gathering {
 public:
  explicit Gathering(const Corpus& corpus) : corpus_(corpus) {}

  Passage gather() {
    const cotag_sentences raw = corpus_.view().raw();
    whole_.sentence_starts.assign(raw.sentence_starts, raw.sentence_starts + raw.sentence_count + 1);
    whole_.document_starts.assign(raw.document_starts, raw.document_starts + raw.document_count);
    if (!corpus_.empty() && corpus_.line(0) > 0) whole_.file = corpus_.name();
    // The texts come first and together, so that they can be split again.
    std::vector<uint32_t> starts;
    for (uint32_t sentence = 0; sentence < corpus_.size(); ++sentence) starts.push_back(copy_text(sentence));
    whole_.source_end = static_cast<uint32_t>(whole_.text.size());
    for (uint32_t sentence = 0; sentence < corpus_.size(); ++sentence) {
      whole_.sentence_lines.push_back(corpus_.line(sentence));
      const Corpus::Source& source = corpus_.source(sentence);
      source.passage ? copy_sentence(*source.passage, source.sentence, starts[sentence]) : list_words(sentence);
    }
    for (uint32_t token = 0; token < corpus_.token_count(); ++token)
      whole_.tags.push_back(store(corpus_.tag_name(token)));
    for (Passage::Column& column : whole_.columns) column.values.resize(whole_.words.size());
    sum_up_details(whole_);
    return std::move(whole_);
  }

 private:
  using Slice = Passage::Slice;

  Slice store(std::string_view text) {
    if (whole_.text.size() + text.size() > UINT32_MAX)
      fail(Fault::input, "{} is too large to write at once. Use a part of it.", corpus_.name());
    whole_.text += text;
    return {static_cast<uint32_t>(whole_.text.size() - text.size()), static_cast<uint32_t>(text.size())};
  }

  // Returns where it starts. Sentences that followed each other in raw text keep what was between them.
  uint32_t copy_text(uint32_t sentence) {
    const Corpus::Source& source = corpus_.source(sentence);
    if (!source.passage || source.passage->details_of(source.sentence).source == Passage::Source::none)
      return 0;
    Slice extent = extent_of(*source.passage, source.sentence);
    const Corpus::Source& next = corpus_.source(sentence + 1);
    const bool goes_on = source.passage->source == Passage::Source::raw_text &&
                         next.passage == source.passage && next.sentence == source.sentence + 1;
    if (goes_on) extent.length = extent_of(*next.passage, next.sentence).offset - extent.offset;
    const uint32_t start = store(source.passage->at(extent)).offset;
    if (!goes_on) store("\n");
    return start;
  }

  void list_words(uint32_t sentence) {
    for (size_t token = whole_.words.size(); token < whole_.sentence_starts[sentence + 1]; ++token)
      whole_.words.push_back(store(corpus_.written(static_cast<uint32_t>(token))));
    whole_.details.emplace_back();
  }

  void copy_sentence(const Passage& from, uint32_t sentence, uint32_t start) {
    Passage::Details details = from.details_of(sentence);
    const Slice extent = details.source == Passage::Source::none ? Slice() : extent_of(from, sentence);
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
      const Passage::Range range = token_of(from, word);
      if (range.first == word) whole_.ranges.push_back({here, here + range.end - word, moved(range.written)});
    }
    if (whole_.tag_column.empty()) whole_.tag_column = from.tag_column;
    // Rows in other columns than the first ones cannot stand in the same file.
    if (details.rows.length > 0 && !std::exchange(has_rows_, true)) whole_.conllu_columns = from.conllu_columns;
    if (from.conllu_columns != whole_.conllu_columns) details.rows = {};
    for (Slice* part : {&details.id, &details.comments, &details.rows}) *part = store(from.at(*part));
    whole_.details.push_back(details);
  }

  void copy_columns(const Passage& from, uint32_t first, uint32_t end) {
    for (const Passage::Column& column : from.columns) {
      auto to = std::find_if(whole_.columns.begin(), whole_.columns.end(),
                             [&](const Passage::Column& each) { return each.name == column.name; });
      if (to == whole_.columns.end()) to = whole_.columns.insert(to, {column.name, {}});
      to->values.resize(whole_.words.size());
      for (uint32_t word = first; word < end; ++word) to->values.push_back(store(from.at(column.values[word])));
    }
  }

  const Corpus& corpus_;
  Passage whole_;
  bool has_rows_ = false;
};

}  // namespace

Passage passage_of(const Corpus& corpus) { return Gathering(corpus).gather(); }

}  // namespace cotag

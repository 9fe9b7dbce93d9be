#include "engine/core/layers/boundaries/sentence_finder.hpp"

#include <cotag/sdk/fields.hpp>
#include <utility>

#include "engine/core/text/characters.hpp"

namespace cotag {

void add_paragraphs(const Document& document, bool fields, UnitIds& ids, Corpus& units,
                    std::span<const uint32_t> marked) {
  ids.begin(units);
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    for (uint32_t word = document.sentence_starts[sentence]; word < document.sentence_starts[sentence + 1];
         ++word) {
      const uint32_t gap_start = word == 0 ? 0 : document.words[word - 1].end();
      const std::string_view gap = document.at({gap_start, document.words[word].offset - gap_start});
      const bool by_rule = word == document.sentence_starts[sentence];
      if (by_rule && has(gap, '\n')) units.end_sentence();
      const bool is_marked = !marked.empty() && marked[0] == word;
      if (is_marked) marked = marked.subspan(1);
      // A space of no width stands between the words of Khmer, and not between its sentences.
      const bool spaced = word == 0 || (!gap.empty() && gap != "\u200B");
      const auto spell = [&] {
        std::string unit = std::string(spaced ? " " : "").append(document.word(word));
        if (fields && by_rule) sdk::append_field(unit, "rule", sentence_start);
        if (fields && is_marked) sdk::append_field(unit, "paragraph", sentence_start);
        return unit;
      };
      ids.add(
          sdk::stable_hash(document.word(word)) + (spaced ? 4 : 0) + (is_marked ? 2 : 0) + (by_rule ? 1 : 0),
          spell, "", units);
    }
  }
  units.end_sentence();
}

void SentenceFinder::split(Document& document) {
  Corpus units = labeller_.new_batch();
  add_paragraphs(document, fields_, ids_, units);
  Tagging found = labeller_.predict(units);
  const Tag start = found.tagset->find(sentence_start);
  for (uint32_t paragraph = 0; paragraph < units.size(); ++paragraph)
    found.tags[units.view().start(paragraph)] = start;
  for (const uint32_t sentence : document.document_starts)
    found.tags[document.sentence_starts[sentence]] = start;

  std::vector<uint32_t> starts;
  std::vector<uint32_t> lines;
  auto opening = document.document_starts.begin();
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    if (opening != document.document_starts.end() && *opening == sentence)
      *opening++ = static_cast<uint32_t>(starts.size());
    for (uint32_t word = document.sentence_starts[sentence]; word < document.sentence_starts[sentence + 1];
         ++word) {
      if (found.tags[word] != start) continue;
      starts.push_back(word);
      lines.push_back(document.line(sentence, word));
    }
  }
  starts.push_back(static_cast<uint32_t>(document.words.size()));
  document.sentence_starts = std::move(starts);
  document.sentence_lines = std::move(lines);
}

}  // namespace cotag

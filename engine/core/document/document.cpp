#include "engine/core/document/document.hpp"

#include <array>

namespace cotag {

const Document::Header* Document::header_at(uint32_t sentence) const {
  static const Header blank;
  const auto found = std::lower_bound(document_starts.begin(), document_starts.end(), sentence);
  if (found == document_starts.end() || *found != sentence) return nullptr;
  const auto index = static_cast<size_t>(found - document_starts.begin());
  return index < headers.size() ? &headers[index] : &blank;
}

void Document::begin_document(Header header) {
  if (!header.id.empty() || !header.metadata.empty()) {
    headers.resize(document_starts.size());
    headers.push_back(std::move(header));
  }
  document_starts.push_back(size());
}

void append_words(const Document& document, const Annotation* tags, Corpus& corpus, bool with_lines) {
  // Few enough that a word which is new in one stretch is mostly known in the next.
  std::array<WordId, 512> ids;
  const auto find_from = [&](size_t first) {
    corpus.vocabulary().find_all(
        document.text, std::min(ids.size(), document.words.size() - first),
        [&](size_t index) { return document.word(first + index); }, ids.data());
  };
  const uint32_t tokens_before = corpus.token_count();
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    if (document.opens_context(sentence)) corpus.begin_document();
    const uint32_t first = document.sentence_starts[sentence];
    for (uint32_t word = first; word < document.sentence_starts[sentence + 1]; ++word) {
      const std::string_view tag = tags != nullptr ? (*tags)[word] : std::string_view();
      if (word % ids.size() == 0) find_from(word);
      const WordId id = ids[word % ids.size()];
      id == StringTable::absent ? corpus.add_word(document.word(word), tag) : corpus.add_known_word(id, tag);
    }
    corpus.end_sentence(with_lines ? document.line(sentence, first) : 0);
  }
  for (uint32_t word = 0; word < document.asked.size(); ++word)
    corpus.set_asked(tokens_before + word, document.asked[word]);
}

void append_document(const std::shared_ptr<const Document>& document, Corpus& corpus) {
  append_words(*document, &document->tags, corpus);
  corpus.set_sources(corpus.size() - document->size(), document->size(), document);
}

}  // namespace cotag

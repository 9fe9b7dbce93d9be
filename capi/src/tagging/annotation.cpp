// The words of a text, with every layer.
#include <cmath>

#include "capi/src/tagging/tagger.hpp"
#include "engine/core/base/limits.hpp"
#include "engine/core/corpus/span_schemes.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

using namespace cotag;
using namespace cotag::capi;

struct cotag_annotation {
  struct Span {
    size_t layer;
    size_t first;  // word
    size_t end;
    double confidence;
  };

  std::vector<uint32_t> sentence_starts;
  Annotation words;
  std::vector<uint32_t> token_offsets;  // two a word, or none
  std::vector<Annotation> layers;
  std::vector<Span> spans;
};

namespace {

std::unique_ptr<cotag_annotation> annotation_from(const Document& document) {
  auto made = std::make_unique<cotag_annotation>(
      cotag_annotation{document.sentence_starts, Annotation(), {}, document.guesses});
  for (size_t word = 0; word < document.words.size(); ++word) made->words.set(word, document.word(word));
  for (size_t layer = 0; layer < made->layers.size(); ++layer) {
    Annotation& values = made->layers[layer];
    values.ids.resize(document.words.size());
    for (uint32_t sentence = 0; values.kind == kinds::spans && sentence < document.size(); ++sentence) {
      const size_t start = document.sentence_starts[sentence];
      std::vector<std::string_view> tags;
      for (size_t word = start; word < document.sentence_starts[sentence + 1]; ++word)
        tags.push_back(values[word]);
      for (const TaggedSpan& span : spans_in(tags)) {
        const float* sure = values.confidences.data();
        made->spans.push_back({layer, start + span.first, start + span.end,
                               values.confidences.empty()
                                   ? NAN
                                   : *std::min_element(sure + start + span.first, sure + start + span.end)});
      }
    }
  }
  return made;
}

const cotag_annotation::Span* span_at(const cotag_annotation* annotation, size_t span) {
  return span < cotag_annotation_span_count(annotation) ? &annotation->spans[span] : nullptr;
}

// Its text is the caller's, byte for byte, with a line end after it.
Document paragraphs_of(std::string_view text, Tokenizer& tokenizer) {
  if (const size_t at = find_invalid_utf8(text); at != npos)
    fail(Fault::input, "the text is not UTF-8 at byte {}. Convert it first.", at);
  if (text.size() > limits::line_bytes)
    fail(Fault::input, "the text has more than {} MB, which is the limit. Give it in parts.",
         limits::line_bytes >> 20U);
  Document document;
  bool opens_document = true;
  for (size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find('\n', at), text.size());
    const uint32_t before = document.size();
    append_raw(tokenizer, text.substr(at, end - at), document);
    if (opens_document && document.size() > before) document.document_starts.push_back(before);
    opens_document = document.size() == before;
  }
  if (document.document_starts.size() == 1) document.document_starts.clear();
  return document;
}

const Annotation* layer_with(const cotag_annotation* annotation, size_t layer, size_t word) {
  const bool is_there =
      annotation != nullptr && layer < annotation->layers.size() && word < annotation->words.ids.size();
  return is_there ? &annotation->layers[layer] : nullptr;
}

Document::Slice token_slice(const cotag_annotation* annotation, size_t word) {
  if (annotation == nullptr || word >= annotation->token_offsets.size() / 2) return {};
  const uint32_t* offsets = &annotation->token_offsets[2 * word];
  return {offsets[0], offsets[1] - offsets[0]};
}

template <class Item>
const Item* column_of(const std::vector<Item>& items) {
  return items.empty() ? nullptr : items.data();
}

}  // namespace

cotag_status cotag_tagger_annotate_text(cotag_tagger* tagger, const char* text, size_t size,
                                        cotag_annotation** annotation, cotag_error** error) {
  return produce(annotation, error, [&] {
    if (!needed(tagger, "tagger").tokenizer)
      tagger->tokenizer.emplace(Habits::load(tagger->model->token_habits));
    Document document = paragraphs_of(needed_bytes(text, size), *tagger->tokenizer);
    tagger->annotator.annotate(document);
    auto made = annotation_from(document);
    made->token_offsets.resize(2 * document.words.size());
    for (size_t word = 0; word < document.words.size(); ++word) {
      const Document::Slice written = token_of(document, word).written;
      made->token_offsets[2 * word] = written.offset;
      made->token_offsets[2 * word + 1] = written.end();
    }
    return made.release();
  });
}

cotag_status cotag_tagger_annotate_corpus(cotag_tagger* tagger, const cotag_corpus* corpus,
                                          cotag_annotation** annotation, cotag_error** error) {
  return produce(annotation, error, [&] {
    Annotator& annotator = needed(tagger, "tagger").annotator;
    Document document = document_of(*needed(corpus, "corpus").corpus);
    annotator.annotate_words(document);
    return annotation_from(document).release();
  });
}

size_t cotag_annotation_sentence_count(const cotag_annotation* annotation) {
  return annotation == nullptr ? 0 : annotation->sentence_starts.size() - 1;
}

size_t cotag_annotation_sentence_length(const cotag_annotation* annotation, size_t sentence) {
  if (sentence >= cotag_annotation_sentence_count(annotation)) return 0;
  return annotation->sentence_starts[sentence + 1] - annotation->sentence_starts[sentence];
}

const char* cotag_annotation_word(const cotag_annotation* annotation, size_t word) {
  return annotation != nullptr && word < annotation->words.ids.size() ? annotation->words[word].data()
                                                                      : nullptr;
}

size_t cotag_annotation_token_begin(const cotag_annotation* annotation, size_t word) {
  return token_slice(annotation, word).offset;
}

size_t cotag_annotation_token_end(const cotag_annotation* annotation, size_t word) {
  return token_slice(annotation, word).end();
}

const char* cotag_annotation_value(const cotag_annotation* annotation, size_t layer, size_t word) {
  const Annotation* values = layer_with(annotation, layer, word);
  return values == nullptr ? nullptr : (*values)[word].data();
}

double cotag_annotation_confidence(const cotag_annotation* annotation, size_t layer, size_t word) {
  const Annotation* values = layer_with(annotation, layer, word);
  return values == nullptr || values->confidences.empty() ? std::nan("") : values->confidences[word];
}

size_t cotag_annotation_word_count(const cotag_annotation* annotation) {
  return annotation == nullptr ? 0 : annotation->sentence_starts.back();
}

const uint32_t* cotag_annotation_sentence_starts(const cotag_annotation* annotation) {
  return annotation == nullptr ? nullptr : annotation->sentence_starts.data();
}

const uint32_t* cotag_annotation_token_offsets(const cotag_annotation* annotation) {
  return annotation == nullptr ? nullptr : column_of(annotation->token_offsets);
}

const uint32_t* cotag_annotation_word_ids(const cotag_annotation* annotation) {
  return annotation == nullptr ? nullptr : column_of(annotation->words.ids);
}

const uint32_t* cotag_annotation_value_ids(const cotag_annotation* annotation, size_t layer) {
  const Annotation* values = layer_with(annotation, layer, 0);
  return values == nullptr ? nullptr : column_of(values->ids);
}

const float* cotag_annotation_confidences(const cotag_annotation* annotation, size_t layer) {
  const Annotation* values = layer_with(annotation, layer, 0);
  return values == nullptr ? nullptr : column_of(values->confidences);
}

size_t cotag_annotation_span_count(const cotag_annotation* annotation) {
  return annotation == nullptr ? 0 : annotation->spans.size();
}

size_t cotag_annotation_span_layer(const cotag_annotation* annotation, size_t span) {
  const auto* found = span_at(annotation, span);
  return found == nullptr ? 0 : found->layer;
}

const char* cotag_annotation_span_type(const cotag_annotation* annotation, size_t span) {
  const auto* found = span_at(annotation, span);
  return found == nullptr ? nullptr : annotation->layers[found->layer][found->first].data() + 2;
}

size_t cotag_annotation_span_first_word(const cotag_annotation* annotation, size_t span) {
  const auto* found = span_at(annotation, span);
  return found == nullptr ? 0 : found->first;
}

size_t cotag_annotation_span_word_count(const cotag_annotation* annotation, size_t span) {
  const auto* found = span_at(annotation, span);
  return found == nullptr ? 0 : found->end - found->first;
}

size_t cotag_annotation_span_begin(const cotag_annotation* annotation, size_t span) {
  const auto* found = span_at(annotation, span);
  return found == nullptr ? 0 : token_slice(annotation, found->first).offset;
}

size_t cotag_annotation_span_end(const cotag_annotation* annotation, size_t span) {
  const auto* found = span_at(annotation, span);
  return found == nullptr ? 0 : token_slice(annotation, found->end - 1).end();
}

double cotag_annotation_span_confidence(const cotag_annotation* annotation, size_t span) {
  const auto* found = span_at(annotation, span);
  return found == nullptr ? NAN : found->confidence;
}

void cotag_annotation_destroy(cotag_annotation* annotation) { delete annotation; }

// The words of a text, with every layer.
#include <cmath>

#include "capi/src/tagger.hpp"
#include "engine/base/limits.hpp"
#include "engine/formats/stream/passage_source.hpp"
#include "engine/text/characters.hpp"
#include "engine/text/unicode.hpp"

using namespace cotag;
using namespace cotag::capi;

struct cotag_annotation {
  std::vector<uint32_t> sentence_starts;
  Annotation words;
  std::vector<Passage::Slice> tokens;  // one a word, or none
  std::vector<Annotation> layers;
};

namespace {

std::unique_ptr<cotag_annotation> annotation_from(const Passage& passage, const Prediction& prediction) {
  auto made = std::make_unique<cotag_annotation>(
      cotag_annotation{passage.sentence_starts, {}, {}, annotations_of(prediction)});
  for (size_t word = 0; word < passage.words.size(); ++word)
    made->words.ids.push_back(made->words.names.intern(passage.word(word)));
  return made;
}

// Its text is the caller's, byte for byte, with a line end after it.
Passage paragraphs_of(std::string_view text, Tokenizer& tokenizer) {
  if (const size_t at = find_invalid_utf8(text); at != npos)
    fail(Fault::input, "the text is not UTF-8 at byte {}. Convert it first.", at);
  if (text.size() > limits::line_bytes)
    fail(Fault::input, "the text has more than {} MB, which is the limit. Give it in parts.",
         limits::line_bytes >> 20U);
  Passage passage;
  bool opens_document = true;
  for (size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find('\n', at), text.size());
    const uint32_t before = passage.size();
    append_raw(tokenizer, text.substr(at, end - at), passage);
    if (opens_document && passage.size() > before) passage.document_starts.push_back(before);
    opens_document = passage.size() == before;
  }
  if (passage.document_starts.size() == 1) passage.document_starts.clear();
  return passage;
}

const Annotation* layer_with(const cotag_annotation* annotation, size_t layer, size_t word) {
  const bool is_there =
      annotation != nullptr && layer < annotation->layers.size() && word < annotation->words.ids.size();
  return is_there ? &annotation->layers[layer] : nullptr;
}

Passage::Slice token_slice(const cotag_annotation* annotation, size_t word) {
  return annotation != nullptr && word < annotation->tokens.size() ? annotation->tokens[word]
                                                                   : Passage::Slice();
}

}  // namespace

cotag_status cotag_tagger_annotate_text(cotag_tagger* tagger, const char* text, size_t size,
                                        cotag_annotation** annotation, cotag_error** error) {
  return produce(annotation, error, [&] {
    if (!needed(tagger, "tagger").tokenizer)
      tagger->tokenizer.emplace(Habits::load(tagger->model->token_habits));
    Passage passage = paragraphs_of(needed_bytes(text, size), *tagger->tokenizer);
    const Prediction prediction = tagger->annotator.annotate(passage);
    auto made = annotation_from(passage, prediction);
    for (size_t word = 0; word < passage.words.size(); ++word)
      made->tokens.push_back(token_of(passage, word).written);
    return made.release();
  });
}

cotag_status cotag_tagger_annotate_corpus(cotag_tagger* tagger, const cotag_corpus* corpus,
                                          cotag_annotation** annotation, cotag_error** error) {
  return produce(annotation, error, [&] {
    Annotator& annotator = needed(tagger, "tagger").annotator;
    const Passage passage = passage_of(*needed(corpus, "corpus").corpus);
    return annotation_from(passage, annotator.annotate_words(passage, "the corpus")).release();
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

void cotag_annotation_destroy(cotag_annotation* annotation) { delete annotation; }

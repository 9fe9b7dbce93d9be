// Taggers and their output.
#include "capi/src/tagging/tagger.hpp"

using namespace cotag;
using namespace cotag::capi;

struct cotag_tagging {
  Tagging prediction;
};

namespace {

bool needs_layers(const cotag_tagger& tagger) {
  return !tagger.model->writes_tags() || tagger.annotator.revises_own();
}

// The values of the first layer that is written.
Tagging tag_by_layers(cotag_tagger& tagger, Document document) {
  if (tagger.user_tags->size() == 0)
    fail(Fault::usage, "this model gives lemmas, which are no tags. Use cotag_tagger_annotate_corpus.");
  tagger.annotator.annotate_words(document);
  Annotation& values = document.guesses[0];
  Tagging prediction{.confidences = std::move(values.confidences), .nbest = std::move(values.nbest)};
  for (size_t word = 0; word < document.words.size(); ++word) {
    if (prediction.tags.emplace_back(tagger.user_tags->find(values[word])) == no_tag)
      fail(Fault::input,
           "cannot keep '{}', since the model does not have it. Use cotag_tagger_annotate_corpus.",
           values[word]);
  }
  return prediction;
}

}  // namespace

cotag_status cotag_tagger_create(const cotag_context* context, const cotag_model* model,
                                 const cotag_options* options, cotag_tagger** tagger, cotag_error** error) {
  return produce(tagger, error, [&] {
    needed(context, "context").runtime.stop_if_cancelled();
    Options checked = options == nullptr ? Options() : options->arguments.options;
    checked.check(annotator_options());
    return new cotag_tagger{
        {context->runtime, *needed(model, "model").model, label_options(checked), checked.text("use")},
        model->model,
        model->user_tags};
  });
}

cotag_status cotag_tagger_tag_words(cotag_tagger* tagger, const char* const* words, size_t count,
                                    const char** tags, cotag_error** error) {
  return barrier(error, [&] {
    Document& sentence = needed(tagger, "tagger").sentence;
    if (count == 0) return;
    check_length(count);
    needed(words, "words");
    needed(tags, "tags");
    sentence.text.clear();
    sentence.words.clear();
    for (size_t index = 0; index < count; ++index) {
      const std::string_view word = &needed(words[index], "word");
      check_word(word, "word", index);
      sentence.words.push_back(
          {static_cast<uint32_t>(sentence.text.size()), static_cast<uint32_t>(word.size())});
      sentence.text += word;
    }
    sentence.sentence_starts = {0, static_cast<uint32_t>(count)};
    Labeller& labeller = tagger->annotator.labeller();
    Corpus batch = labeller.new_batch();
    append_words(sentence, nullptr, batch);
    const Tagging prediction =
        !needs_layers(*tagger) ? labeller.predict(batch) : tag_by_layers(*tagger, sentence);
    for (size_t index = 0; index < count; ++index)
      tags[index] = tagger->user_tags->name(prediction.tags[index]).data();
  });
}

cotag_status cotag_tagger_tag_corpus(cotag_tagger* tagger, const cotag_corpus* corpus, cotag_tagging** tagging,
                                     cotag_error** error) {
  return produce(tagging, error, [&] {
    const bool is_plain = !needs_layers(needed(tagger, "tagger"));
    const Corpus& text = *needed(corpus, "corpus").corpus;
    return new cotag_tagging{is_plain ? tagger->annotator.labeller().label(text)
                                      : tag_by_layers(*tagger, document_of(text))};
  });
}

void cotag_tagger_destroy(cotag_tagger* tagger) { delete tagger; }

size_t cotag_tagging_token_count(const cotag_tagging* tagging) {
  return tagging == nullptr ? 0 : tagging->prediction.tags.size();
}
const uint16_t* cotag_tagging_tags(const cotag_tagging* tagging) {
  return tagging == nullptr ? nullptr : tagging->prediction.tags.data();
}

const float* cotag_tagging_confidences(const cotag_tagging* tagging) {
  return tagging == nullptr || tagging->prediction.confidences.empty() ? nullptr
                                                                       : tagging->prediction.confidences.data();
}

const uint16_t* cotag_tagging_nbest_tags(const cotag_tagging* tagging, size_t rank) {
  if (tagging == nullptr || rank >= tagging->prediction.nbest.n) return nullptr;
  return tagging->prediction.nbest.tags.data() + rank * tagging->prediction.tags.size();
}

double cotag_tagging_nbest_score(const cotag_tagging* tagging, size_t sentence, size_t rank) {
  if (tagging == nullptr) return sdk::NBest::absent;
  const sdk::NBest& best = tagging->prediction.nbest;
  if (rank >= best.n || sentence >= best.scores.size() / best.n) return sdk::NBest::absent;
  return best.score(static_cast<uint32_t>(sentence), static_cast<uint32_t>(rank));
}

void cotag_tagging_destroy(cotag_tagging* tagging) { delete tagging; }

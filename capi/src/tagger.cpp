// Taggers and their output.
#include "capi/src/tagger.hpp"

#include "engine/commands/tag.hpp"

using namespace cotag;
using namespace cotag::capi;

struct cotag_tagging {
  Prediction prediction;
};

namespace {

// For a model that does not show the tags that it starts with: the first layer that it does show.
Prediction first_shown(cotag_tagger& tagger, const Passage& passage) {
  if (tagger.user_tags->size() == 0)
    fail(Fault::usage, "this model gives lemmas, which are no tags. Use cotag_tagger_annotate_corpus.");
  Annotation values = tagger.annotator.annotate_words(passage).others[0];
  Prediction prediction{.confidences = std::move(values.confidences)};
  for (size_t word = 0; word < passage.words.size(); ++word) {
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
    const Request request = make_request(context, options, common::labelling());
    return new cotag_tagger{make_annotator(request, *needed(model, "model").model), model->model,
                            model->user_tags};
  });
}

cotag_status cotag_tagger_tag_words(cotag_tagger* tagger, const char* const* words, size_t count,
                                    const char** tags, cotag_error** error) {
  return barrier(error, [&] {
    Passage& sentence = needed(tagger, "tagger").sentence;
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
    const Prediction prediction = tagger->model->layers.first_shown
                                      ? tagger->annotator.first.label(sentence, "")
                                      : first_shown(*tagger, sentence);
    for (size_t index = 0; index < count; ++index)
      tags[index] = tagger->user_tags->name(prediction.tags[index]).data();
  });
}

cotag_status cotag_tagger_tag_corpus(cotag_tagger* tagger, const cotag_corpus* corpus, cotag_tagging** tagging,
                                     cotag_error** error) {
  return produce(tagging, error, [&] {
    const bool is_plain = needed(tagger, "tagger").model->layers.first_shown;
    const Corpus& text = *needed(corpus, "corpus").corpus;
    return new cotag_tagging{is_plain ? tagger->annotator.first.label(text)
                                      : first_shown(*tagger, passage_of(text))};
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

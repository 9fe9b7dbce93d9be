#include "predictor.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "json.hpp"

namespace serve {

Predictor::Predictor(const cotag::Context& context, cotag::Model model)
    : context_(context), model_(std::move(model)), version_(digest_of(model_.to_bytes()).substr(0, 8)) {
  for (const std::string& name : model_.layers())
    layers_.push_back({name, std::string(model_.layer_kind(layers_.size()))});
  for (size_t tag = 0; tag < model_.tag_count(); ++tag) {
    const std::string_view name = model_.tag_name(tag);
    if (!layers_[0].has_spans() || name.starts_with("B-"))
      layers_[0].tags.emplace_back(name.substr(layers_[0].has_spans() ? 2 : 0));
  }
}

void Predictor::name_first_layer() {
  const char* usual = layers_[0].has_spans() ? "names" : "upos";
  if (layers_[0].name == "tags" && find_layer(layers_, usual) == nullptr) layers_[0].name = usual;
}

template <class Input>
cotag::Annotated Predictor::run(const Input& input, bool with_confidence) const {
  // A tagger's own bound on the word types that it remembers is meant for one tagger, and a server has one for
  // each request in hand. Fewer words here would save memory, and cost time on common words.
  constexpr size_t most_words = 200'000;
  std::vector<Worker>& idle = idle_.at(with_confidence ? 1 : 0);
  std::optional<Worker> worker;
  if (const std::lock_guard lock(lending_); !idle.empty()) {
    worker.emplace(std::move(idle.back()));
    idle.pop_back();
  }
  if (!worker)
    worker = Worker{cotag::Tagger(context_, model_, {{"confidence", with_confidence ? "true" : "false"}})};
  cotag::Annotated annotated = worker->tagger.annotate(input);
  worker->words_read += annotated.word_count();
  if (worker->words_read < most_words) {
    const std::lock_guard lock(lending_);
    idle.push_back(std::move(*worker));
  }
  return annotated;
}

std::vector<Column> Predictor::columns_of(const cotag::Annotated& annotated, const std::vector<Word>& words,
                                          bool with_confidence) const {
  std::vector<Column> columns(layers_.size());
  for (size_t layer = 0; layer < layers_.size(); ++layer) {
    Column& column = columns[layer];
    column.layer = {layers_[layer].name, layers_[layer].kind};
    column.values.reserve(words.size());
    for (size_t word = 0; word < words.size(); ++word) {
      column.values.emplace_back(annotated.value(layer, word));
      if (with_confidence) column.confidences.push_back(annotated.confidence(layer, word));
    }
  }
  for (const cotag::Annotated::Span& span : annotated.spans())
    columns[span.layer].spans.push_back({words[span.first_word].begin,
                                         words[span.first_word + span.word_count - 1].end,
                                         std::string(span.type), span.confidence});
  return columns;
}

Passage Predictor::annotate(std::string_view text, bool with_confidence) const {
  const cotag::Annotated annotated = run(text, with_confidence);
  Passage passage;
  passage.words.reserve(annotated.word_count());
  for (size_t sentence = 0, word = 0; sentence < annotated.sentence_count(); ++sentence) {
    for (const size_t end = word + annotated.sentence_length(sentence); word < end; ++word)
      passage.words.push_back(
          {std::string(annotated.word(word)), annotated.token_begin(word), annotated.token_end(word)});
    passage.end_sentence();
  }
  passage.columns = columns_of(annotated, passage.words, with_confidence);
  return passage;
}

std::vector<Column> Predictor::columns_for(const Passage& passage, bool with_confidence) const {
  cotag::Corpus corpus;
  for (size_t sentence = 0; sentence < passage.sentence_count(); ++sentence) {
    std::vector<std::string> forms;
    for (size_t at = passage.sentence_starts[sentence]; at < passage.sentence_starts[sentence + 1]; ++at)
      forms.push_back(passage.words[at].form.empty() ? "_" : passage.words[at].form);
    corpus.add(forms);
  }
  return columns_of(run(corpus, with_confidence), passage.words, with_confidence);
}

}  // namespace serve

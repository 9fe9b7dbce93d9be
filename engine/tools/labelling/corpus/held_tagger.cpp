#include "engine/tools/labelling/corpus/held_tagger.hpp"

#include <algorithm>
#include <string>
#include <utility>

namespace cotag::labelling {

HeldTagger::HeldTagger(const Runtime& runtime, const Model* model, uint32_t learned, const Labels& labels,
                       bool with_confidences)
    : labels_(labels), learned_(learned) {
  for (const LayerTags& layer : labels.layers) dictionaries_.emplace_back(labels, layer);
  if (model != nullptr && model->layers[0].name == labels.first_layer())
    annotator_.emplace(runtime, *model, LabelOptions{.confidence = with_confidences, .keep_tags = true});
}

void HeldTagger::annotate(Document& words, const std::vector<Annotation>& held) {
  std::vector<Annotation> columns = held;
  // The lines that the file has under a word stay, unless the person has analysed it.
  const auto is_analysed = [&](size_t word) {
    return std::ranges::any_of(
        held, [&](const auto& each) { return is_morpheme_layer(each.name) && !each[word].empty(); });
  };
  for (Annotation& column : columns) {
    const Annotation* given = is_morpheme_layer(column.name) ? words.labels(column.name) : nullptr;
    for (size_t word = 0; given != nullptr && word < given->ids.size(); ++word) {
      if (!is_analysed(word)) column.set(word, (*given)[word]);
    }
  }
  words.tags = labels_.first().is_closed() ? held[0] : Annotation();
  words.columns.assign(columns.begin() + (labels_.first().is_closed() ? 1 : 0), columns.end());
  for (uint32_t& id : words.tags.ids) {
    if (id != 0 && annotator_->labeller().tagset().find(words.tags.names[id]) == no_tag) id = 0;
  }
  annotator_->annotate_words(words);
}

// Where a guess of the first layer is not allowed. Returns whether there was any.
bool HeldTagger::hold_best_allowed(const Document& words, Annotation& held, std::vector<float>& confidences) {
  Labeller& labeller = annotator_->labeller();
  const Tagset& tags = labeller.tagset();
  const Dictionary& dictionary = dictionaries_[0];
  std::vector<float> rows;
  for (size_t word = 0; !dictionary.empty() && labeller.has_marginals() && word < words.words.size(); ++word) {
    if (!held[word].empty() || dictionary.allows(words.word(word), words.guesses[0][word])) continue;
    if (rows.empty()) {
      Corpus batch = labeller.new_batch();
      append_words(words, &words.tags, batch);
      labeller.predict(batch);
      rows = labeller.marginals(batch);
      confidences = words.guesses[0].confidences;
    }
    float best = -1;
    float sum = 1e-9F;
    for (Tag tag = 0; tag < tags.size(); ++tag) {
      if (!dictionary.allows(words.word(word), tags.name(tag))) continue;
      const float chance = rows[word * tags.size() + tag];
      sum += chance;
      if (chance > best) held.set(word, tags.name(tag));
      best = std::max(best, chance);
    }
    if (!confidences.empty()) confidences[word] = std::max(best, 0.0F) / sum;
  }
  return !rows.empty();
}

// The model may lack a tag, or be from before one was renamed.
void HeldTagger::settle(const Document& words, size_t layer, const Annotation& held,
                        Annotation& guesses) const {
  const LayerTags& tags = labels_.layers[layer];
  const Dictionary& dictionary = dictionaries_[layer];
  guesses.ids.resize(words.words.size());
  std::vector<uint32_t> present(guesses.names.size());
  for (uint32_t id = 1; id < present.size(); ++id) {
    const std::string name = labels_.renamed(tags, std::string(guesses.names[id]), learned_);
    present[id] = tags.allows(name) ? guesses.names.intern(name) : 0;
  }
  for (size_t word = 0; word < words.words.size(); ++word) {
    guesses.ids[word] = present[guesses.ids[word]];
    if (!held[word].empty()) {
      guesses.set(word, held[word]);
    } else if (!dictionary.empty() && !dictionary.allows(words.word(word), guesses[word])) {
      const Dictionary::Values* values = dictionary.find(words.word(word));
      guesses.set(word, values != nullptr ? dictionary.label_of(values->front()) : "");
      if (!guesses.confidences.empty()) guesses.confidences[word] = 0;
    }
  }
  if (tags.has_spans()) mend_spans(words, guesses);
}

std::vector<Annotation> HeldTagger::tag(Document words, std::vector<Annotation> held) {
  words.guesses.clear();
  words.tag_heading.clear();
  for (size_t layer = 0; layer < held.size(); ++layer) {
    for (size_t word = 0; !dictionaries_[layer].empty() && word < words.words.size(); ++word) {
      const Dictionary::Values* values = dictionaries_[layer].find(words.word(word));
      // The type of a span does not say whether the word begins it.
      if (values != nullptr && values->size() == 1 && held[layer][word].empty() &&
          dictionaries_[layer].label_of(values->front()) == values->front())
        held[layer].set(word, values->front());
    }
  }
  if (annotator_) {
    annotate(words, held);
    if (std::vector<float> confidences; hold_best_allowed(words, held[0], confidences)) {
      annotate(words, held);
      words.guesses[0].confidences = std::move(confidences);
    }
  }
  for (size_t layer = 0; layer < held.size(); ++layer) {
    Annotation* guesses = find_layer(words.guesses, labels_.layers[layer].name);
    if (guesses == nullptr && dictionaries_[layer].entries().empty()) continue;
    if (guesses == nullptr) {
      guesses = &words.guesses.emplace_back(labels_.layers[layer].name);
      guesses->kind = labels_.layers[layer].kind;
    }
    settle(words, layer, held[layer], *guesses);
  }
  return std::move(words.guesses);
}

void mend_spans(const Document& document, Annotation& spans) {
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    const uint32_t first = document.sentence_starts[sentence];
    for (uint32_t word = first; word < document.sentence_starts[sentence + 1]; ++word) {
      if (!spans[word].starts_with("I-")) continue;
      const std::string rest(spans[word].substr(1));
      if (word == first || spans[word - 1].empty() || spans[word - 1].substr(1) != rest)
        spans.set(word, "B" + rest);
    }
  }
}

}  // namespace cotag::labelling

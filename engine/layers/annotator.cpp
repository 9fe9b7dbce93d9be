#include "engine/layers/annotator.hpp"

#include <cotag/sdk/fields.hpp>

#include "engine/base/error.hpp"
#include "engine/text/unicode.hpp"

namespace cotag {

LaterLayers::LaterLayers(const Runtime& runtime, const Layers& layers, const LabelOptions& options)
    : first_name_(layers.first), first_shown_(layers.first_shown), keeps_(options.keep_tags) {
  for (const Layer& layer : layers.others) {
    if (layer.name == words_layer || layer.name == expansions_layer) continue;
    const Codec* codec = find_codec(layer.name);
    if (codec == nullptr)
      fail(Fault::input, "the model has a layer '{}', which this cotag does not know. Upgrade cotag.",
           layer.name);
    stages_.push_back(
        {codec, layer.shown, layer.reads_fields(),
         Labeller(runtime, layer.tagger, {.confidence = options.confidence, .keep_tags = options.keep_tags})});
  }
}

Earlier earlier_of(const Prediction& prediction, size_t word) {
  Earlier earlier{prediction.tagset->name(prediction.tags[word])};
  for (const Annotation& other : prediction.others) {
    if (find_codec(other.name)->role == Codec::Role::features) earlier.features = other[word];
  }
  return earlier;
}

Annotation LaterLayers::annotate(Stage& stage, const Passage& passage, const Prediction& prediction) const {
  const Codec& codec = *stage.codec;
  Annotation made{std::string(codec.name)};
  const Annotation given = keeps_ ? annotation_of(passage, made.name) : Annotation();
  // A column that nobody has filled in says "none" of every word.
  const auto kept = [&](size_t word) {
    return !keeps_ || given[word] == "_" ? std::string_view() : given[word];
  };
  Corpus units = stage.labeller.new_batch();
  auto document = passage.document_starts.begin();
  for (uint32_t sentence = 0; sentence < passage.size(); ++sentence) {
    if (document != passage.document_starts.end() && *document == sentence) {
      units.begin_document();
      ++document;
    }
    for (uint32_t word = passage.sentence_starts[sentence]; word < passage.sentence_starts[sentence + 1];
         ++word) {
      const Earlier earlier = earlier_of(prediction, word);
      units.add_word(unit_of(codec, passage.word(word), earlier, stage.with_fields),
                     kept(word).empty() ? "" : codec.encode(passage.word(word), kept(word), earlier));
    }
    units.end_sentence();
  }
  Prediction found = stage.labeller.predict(units);
  made.confidences = std::move(found.confidences);
  const Sentences text = units.view();
  sdk::KeyTable<uint32_t> decoded;  // counted from 1
  for (size_t word = 0; word < passage.words.size(); ++word) {
    if (!kept(word).empty()) {
      made.ids.push_back(made.names.intern(kept(word)));
      if (!made.confidences.empty()) made.confidences[word] = 1;
      continue;
    }
    uint32_t& id = decoded.change(uint64_t{text.words()[word]} << 16U | found.tags[word]);
    if (id == 0)
      id = 1 + made.names.intern(codec.decode(sdk::word_of(text.spelling(text.words()[word])),
                                              found.tagset->name(found.tags[word])));
    made.ids.push_back(id - 1);
  }
  return made;
}

void LaterLayers::add_to(Prediction& prediction, const Passage& passage) {
  prediction.layer = first_name_;
  for (Stage& stage : stages_) prediction.others.push_back(annotate(stage, passage, prediction));
}

void LaterLayers::hide(Prediction& prediction) const {
  for (size_t index = stages_.size(); index-- > 0;) {
    if (!stages_[index].shown)
      prediction.others.erase(prediction.others.begin() + static_cast<ptrdiff_t>(index));
  }
  if (first_shown_) return;
  prediction = {.tagset = prediction.tagset, .others = std::move(prediction.others)};
}

Annotator::Annotator(const Runtime& runtime, const Model& model, const LabelOptions& options,
                     const Tagger* tagger)
    : words(runtime, model.layers),
      first(runtime, tagger == nullptr ? model.tagger() : *tagger, options),
      later(runtime, model.layers, options) {}

Prediction Annotator::annotate(Passage& passage, const std::string& source) {
  words.split(passage);
  return annotate_words(passage, source);
}

Prediction Annotator::annotate_words(const Passage& passage, const std::string& source) {
  Prediction prediction = first.label(passage, source);
  later.add_to(prediction, passage);
  later.hide(prediction);
  return prediction;
}

std::vector<std::string> shown_layers(const Layers& layers) {
  std::vector<std::string> names(layers.first_shown ? 1 : 0, layers.first);
  for (const Layer& layer : layers.others) {
    if (layer.shown && find_codec(layer.name) != nullptr) names.push_back(layer.name);
  }
  return names;
}

Tagset shown_tagset(const Model& model) {
  if (model.layers.first_shown) return UserTags(model.tagset()).tagset();
  const std::vector<std::string> shown = shown_layers(model.layers);
  if (shown.empty() || find_codec(shown[0])->role != Codec::Role::features) return {};
  std::vector<std::string> values = model.layers.find(shown[0])->tagger.tagset().names();
  for (std::string& value : values) value = find_codec(shown[0])->decode("", value);
  return Tagset(values);
}

std::vector<Annotation> annotations_of(const Prediction& prediction) {
  std::vector<Annotation> all = prediction.others;
  if (prediction.tags.empty()) return all;
  Annotation first{
      prediction.layer, {}, {prediction.tags.begin(), prediction.tags.end()}, prediction.confidences};
  for (const std::string& name : prediction.tagset->names()) first.names.intern(name);
  all.insert(all.begin(), std::move(first));
  return all;
}

}  // namespace cotag

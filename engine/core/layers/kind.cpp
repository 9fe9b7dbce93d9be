#include "engine/core/layers/kind.hpp"

#include <array>

#include "engine/core/base/error.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {

extern const Kind spans_kind, bundles_kind, rewrites_kind, morphemes_kind, tags_kind;

namespace {

// People fill in a column from the top, so blanks after its last value are work that is not done. One who
// spells out "none" anywhere means nothing by a blank.
void fill_blanks(const Document& document, std::string_view none, Annotation& labels) {
  const uint32_t spelled = labels.names.find(none);
  if (spelled != StringTable::absent && std::count(labels.ids.begin(), labels.ids.end(), spelled) > 0) return;
  size_t end = labels.ids.size();
  while (end > 0 && labels.ids[end - 1] == 0) --end;
  end = end == 0 ? 0 : document.sentence_starts[sentence_of(document, end - 1) + 1];
  const bool is_sheet =
      std::any_of(document.asked.begin(), document.asked.end(), [](Asked each) { return each != Asked::no; });
  for (size_t word = 0; word < end; ++word) {
    const bool was_asked = !is_sheet || (word < document.asked.size() && document.asked[word] != Asked::no);
    if (labels[word].empty() && was_asked) labels.set(word, none);
  }
}

}  // namespace

std::span<const Kind* const> all_kinds() {
  static constexpr std::array all{&spans_kind, &bundles_kind, &rewrites_kind, &morphemes_kind, &tags_kind};
  return all;
}

const Kind* find_kind(std::string_view name) {
  for (const Kind* kind : all_kinds()) {
    if (kind->name == name) return kind;
  }
  return nullptr;
}

const Kind& kind_of(const LayerSpec& layer) {
  const Kind* kind = find_kind(layer.kind);
  if (kind == nullptr)
    fail(Fault::input, "the layer {} is of the kind {}, which this cotag does not know. Upgrade cotag.",
         shown(layer.name), shown(layer.kind));
  return *kind;
}

Annotation labels_of(const Document& document, const LayerSpec& layer, bool or_tags) {
  const Annotation* column = document.labels(layer.name);
  const bool are_tags =
      column != nullptr && layer.name == document.tags.name && is_tagged_as_is(layer.kind) && !layer.optional;
  if (are_tags || (column == nullptr && or_tags && !is_known_layer(document.tags.name)))
    column = &document.tags;
  Annotation labels(layer.name);
  labels.kind = layer.kind;
  for (size_t word = 0; column != nullptr && word < column->ids.size(); ++word) {
    const std::optional<std::string> composed = composed_if_different((*column)[word]);
    labels.set(word, composed ? *composed : (*column)[word]);
  }
  const Kind& kind = kind_of(layer);
  if (layer.optional && !kind.none.empty()) fill_blanks(document, kind.none, labels);
  // An optional layer has taken its "none" at its word.
  if (!layer.optional || kind.none != no_value) kind.settle(document, labels);
  return labels;
}

std::string class_part(std::string_view word_class) {
  std::string part(word_class.empty() ? "?" : word_class);
  std::replace_if(
      part.begin(), part.end(), [](char byte) { return has("|;+\t", byte); }, '_');
  return part;
}

std::string LayerInput::unit(size_t word) const {
  std::string spelled(document.word(word));
  std::replace(spelled.begin(), spelled.end(), '\t', ' ');
  if (!read.empty()) sdk::append_field(spelled, "class", class_part(word_class(word)));
  for (size_t index = 1; index < read.size(); ++index)
    sdk::append_field(spelled, read[index]->name, (*read[index])[word]);
  return spelled;
}

Annotation encode_as_is(const LayerInput& /*input*/, const Annotation& values) { return values; }

void decode_as_is(const LayerInput& /*input*/, const Sentences& /*units*/, const Tagging& tagging,
                  Annotation& values) {
  for (Tag tag = 0; tag < tagging.tagset->size(); ++tag) values.names.intern(tagging.tagset->name(tag));
  values.ids.resize(tagging.tags.size());
  std::transform(tagging.tags.begin(), tagging.tags.end(), values.ids.begin(),
                 [](Tag tag) { return static_cast<Tag>(tag + 1); });
  values.nbest = tagging.nbest;
}

}  // namespace cotag

// A kind of layer: a codec between a sentence's values and a tag on each of its units.
// A kind is a folder here that defines one of these, and its line in kind.cpp.
#pragma once

#include <cotag/sdk/fields.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/document/document.hpp"
#include "engine/core/host/labeller.hpp"

namespace cotag {

// Whole sentences, with all that a layer may look at.
struct LayerInput {
  // Empty for a layer that reads no other.
  std::string_view word_class(size_t word) const { return read.empty() ? "" : (*read[0])[word]; }
  // A word as the layer's tagger gets it, if that takes fields.
  std::string unit(size_t word) const;

  const Document& document;
  std::vector<const Annotation*> read;
};

struct Kind {
  std::string_view name;
  // The value of a word that an optional layer leaves blank; empty where a blank is always unknown.
  std::string_view none;
  // Whether a column with these labels is of this kind.
  bool (*fits)(const Document& document, const Annotation& labels);
  // Turns labels as a file spells them into the kind's own values.
  void (*settle)(const Document& document, Annotation& labels);
  // A tag for each word that has a value.
  Annotation (*encode)(const LayerInput& input, const Annotation& values);
  // `units` are those that were tagged.
  void (*decode)(const LayerInput& input, const Sentences& units, const Tagging& tagging, Annotation& values);
  // Tags that the examples lack and a tagger may still give; null when there are none.
  std::vector<std::string> (*further_tags)(const Corpus& examples) = nullptr;
};

// The most particular first.
std::span<const Kind* const> all_kinds();
// Null for a name that is no kind's.
const Kind* find_kind(std::string_view name);
// Refuses a layer of a kind that is not there.
const Kind& kind_of(const LayerSpec& layer);

// A document's labels of a layer, as its kind has them. A layer that the document has no column for takes its
// tags if `or_tags`, unless those are of another layer.
Annotation labels_of(const Document& document, const LayerSpec& layer, bool or_tags = false);

// A word's class as one part of a composite tag.
std::string class_part(std::string_view word_class);

// For a kind whose values are its tags.
Annotation encode_as_is(const LayerInput& input, const Annotation& values);
void decode_as_is(const LayerInput& input, const Sentences& units, const Tagging& tagging, Annotation& values);

// For a kind whose value follows from a word and its tag, as value_of(word, tag) gives it.
template <class ValueOf>
void decode_each_word(const Sentences& units, const Tagging& tagging, Annotation& values,
                      const ValueOf& value_of) {
  // Most types have one tag throughout, so a type remembers its last.
  std::vector<std::pair<Tag, uint32_t>> decoded(units.type_count(), {no_tag, 0});
  values.ids.reserve(tagging.tags.size());
  for (size_t word = 0; word < tagging.tags.size(); ++word) {
    auto& [tag, id] = decoded[units.words()[word]];
    if (std::exchange(tag, tagging.tags[word]) != tagging.tags[word])
      id = values.names.intern(
          value_of(sdk::word_of(units.spelling(units.words()[word])), tagging.tagset->name(tag)));
    values.ids.push_back(id);
  }
}

}  // namespace cotag

// A layer that annotates words: how its value becomes a tag for a tagger, and the tag a value again.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/stream/writer.hpp"

namespace cotag {

// What the layers before it say of a word. Either may be empty.
struct Earlier {
  std::string_view word_class;
  std::string_view features;
};

struct Codec {
  enum class Role { word_class, features, other };

  std::string_view name;
  // The recipe that learns it after another layer.
  std::string_view recipe;
  // Whether it is a plain tag on each word. Only such a layer can come first.
  bool is_tags = false;
  bool reads_features = false;
  Role role = Role::other;
  // What a column's value means: empty when unknown. `has_class` is whether the word's own part of speech is
  // given.
  std::string_view (*meaning)(std::string_view word, std::string_view value, bool has_class);
  std::string (*encode)(std::string_view word, std::string_view value, const Earlier& earlier);
  std::string (*decode)(std::string_view word, std::string_view tag);
  // Tags that the seed lacks and a tagger may still give; null when there are none.
  std::vector<std::string> (*further_tags)(const Corpus& examples) = nullptr;
};

// In the order in which they read each other.
std::span<const Codec* const> codecs();
// Null for a name that is no layer's.
const Codec* find_codec(std::string_view name);

// A word as the layer's tagger gets it.
std::string unit_of(const Codec& codec, std::string_view word, const Earlier& earlier, bool with_fields);

// The values that a passage has for a layer, with spans as IOB2. The first layer of a model may have no name,
// or no column of its name: with `or_tags`, it then takes the passage's tags.
Annotation annotation_of(const Passage& passage, const std::string& layer, bool or_tags = false);
// Whether any word has a value other than "none".
bool says_something(const Annotation& annotation);

}  // namespace cotag

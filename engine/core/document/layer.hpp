// What a layer is. The well-known names are spelled here, and else only by a format that has a column for one.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cotag {

// The bundled kinds. engine/core/layers has the code of each.
namespace kinds {
inline constexpr std::string_view tags = "tags";              // one of a closed set on each word
inline constexpr std::string_view spans = "spans";            // stretches of words with a type, as IOB2
inline constexpr std::string_view bundles = "bundles";        // any set of features
inline constexpr std::string_view rewrites = "rewrites";      // the word in another spelling
inline constexpr std::string_view morphemes = "morphemes";    // an item for each morpheme of the word
inline constexpr std::string_view boundaries = "boundaries";  // where the words of raw text are
}  // namespace kinds

// The value of a word that is known to have none, such as no features.
inline constexpr std::string_view no_value = "_";

struct LayerSpec {
  std::string title() const { return name.empty() ? "tags" : name; }

  std::string name;  // empty for tags that the seed gave no name
  std::string kind = std::string(kinds::tags);
  std::vector<std::string> reads;  // earlier layers, that of the word classes first
  bool written = true;             // else it only serves a layer that reads it
  bool optional = false;           // files leave it blank on the words that have no value
  std::string layout;              // see Annotation
};

// The lines under a word of interlinear text: its morphemes, and the gloss and the category of each.
inline constexpr std::array<std::string_view, 3> morpheme_layers{"morphemes", "gloss", "mpos"};
enum MorphemeLine : uint8_t { morpheme_line, gloss_line, category_line };

struct KnownLayer {
  std::string_view name;
  std::string_view kind;
};

// In the order in which they are learned. The first of a kind takes the values that nothing else names.
inline constexpr std::array<KnownLayer, 8> known_layers{{{"upos", kinds::tags},
                                                         {"xpos", kinds::tags},
                                                         {"feats", kinds::bundles},
                                                         {"lemma", kinds::rewrites},
                                                         {"names", kinds::spans},
                                                         {morpheme_layers[morpheme_line], kinds::morphemes},
                                                         {morpheme_layers[gloss_line], kinds::morphemes},
                                                         {morpheme_layers[category_line], kinds::morphemes}}};

// The size of the table for any other name.
inline size_t known_rank(std::string_view name) {
  size_t rank = 0;
  while (rank < known_layers.size() && known_layers.at(rank).name != name) ++rank;
  return rank;
}

inline bool is_known_layer(std::string_view name) { return known_rank(name) < known_layers.size(); }

// Empty for a name that is not well known.
inline std::string_view usual_kind(std::string_view name) {
  return is_known_layer(name) ? known_layers.at(known_rank(name)).kind : "";
}

inline std::string usual_layer(std::string_view kind) {
  for (const KnownLayer& layer : known_layers) {
    if (layer.kind == kind) return std::string(layer.name);
  }
  return "";
}

// Whether a value is itself a tagger's tag, and so is one of a closed set.
inline bool is_tagged_as_is(std::string_view kind) { return kind == kinds::tags || kind == kinds::spans; }

inline bool is_morpheme_layer(std::string_view name) { return usual_kind(name) == kinds::morphemes; }

// A well-known layer whose values are any text.
inline bool is_open_layer(std::string_view name) {
  return is_known_layer(name) && !is_tagged_as_is(usual_kind(name));
}

}  // namespace cotag

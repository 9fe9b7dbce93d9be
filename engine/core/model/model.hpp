// A model in memory: its layers, and what they share.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/document/layer.hpp"
#include "engine/core/host/tagger.hpp"
#include "engine/core/model/envelope.hpp"

namespace cotag {

inline constexpr FileKind model_file_kind{
    "\x89"
    "COTAGM\n",
    "model", 3};

struct NamedTagger {
  std::string name;
  Tagger tagger;
};

// One that is not its layer's default, and whose plugin is missing. It is saved again as it was.
struct AbsentTagger {
  std::string name;
  std::string plugin;
  Options::Entries options;
  uint32_t payload_version = 0;
  std::string payload;
};

// A layer as it has been learned. engine/core/layers knows what its kind and its tags mean.
struct Layer : LayerSpec {
  // The default one for an empty name.
  const Tagger& tagger(const std::string& tagger_name = "") const;
  bool reads_fields() const { return tagger().plugin().has(COTAG_EXTENSION_FIELDS); }

  // Such as glosses: the tagger of the layer that it reads gives its values too, and it has none.
  bool is_dependent() const { return kind == kinds::morphemes && !reads.empty(); }

  std::vector<NamedTagger> taggers;
  uint32_t default_tagger = 0;
  bool has_vectors = false;  // they were trained with the model's
  std::string data;          // all else that it has learned
  std::vector<AbsentTagger> absent;
};

using Layers = std::vector<Layer>;

// Immutable once made, and safe to share between threads.
struct Model {
  // The model may keep `file`, which then holds the bytes.
  static Model load(const Runtime& runtime, Registry& registry, std::string_view bytes, const std::string& name,
                    const std::shared_ptr<const std::string>& file = nullptr);
  static Model load_file(const Runtime& runtime, Registry& registry, const std::string& path);
  std::string save(const Runtime& runtime) const;

  // Of the layer that the run's rounds grew. It reads no other, so it stands before them.
  const Tagger& tagger(const std::string& name = "") const { return layers[0].tagger(name); }
  const Tagset& tagset() const { return tagger().tagset(); }
  // Whether that tagger's tags are the values of the first layer that is written.
  bool writes_tags() const { return layers[0].written && is_tagged_as_is(layers[0].kind); }
  // Those whose values are given out, in their order.
  std::vector<LayerSpec> written_layers() const;

  Layers splitting;  // find the words of raw text, where the rules do worse
  Layers layers;     // annotate the words, each after those that it reads
  Options::Entries settings;
  std::shared_ptr<const WordVectors> vectors;
  StringTable known_words;  // those that have a tag in the seed
  std::string token_habits;
};

}  // namespace cotag

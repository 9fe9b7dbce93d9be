// A model in memory: every tagger of a run, and what they share.
#pragma once

#include "engine/host/tagger.hpp"

namespace cotag {

// Immutable once made, and safe to share between threads.
struct Model {
  struct NamedTagger {
    std::string name;
    Tagger tagger;
  };

  static Model load(const Runtime& runtime, Registry& registry, std::string_view bytes,
                    const std::string& name);
  static Model load_file(const Runtime& runtime, Registry& registry, const std::string& path);
  std::string save(const Runtime& runtime) const;

  // The default one for an empty name.
  const Tagger& tagger(const std::string& name = "") const;
  const Tagset& tagset() const { return tagger().tagset(); }

  std::vector<NamedTagger> taggers;
  uint32_t default_tagger = 0;
  Options::Entries settings;
  std::shared_ptr<const WordVectors> vectors;
  StringTable known_words;  // those that have a tag in the seed
  std::string token_habits;
};

}  // namespace cotag

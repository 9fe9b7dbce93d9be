// The contents of a model file, described in docs/model-format.md.
#pragma once

#include <cotag/sdk/string_table.hpp>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/options.hpp"
#include "engine/model/envelope.hpp"

namespace cotag {

inline constexpr FileKind model_file_kind{
    "\x89"
    "COTAGM\n",
    "model", 2};

// Views are of the file's bytes when read, and of the writer's own when written.
struct StoredModel {
  struct Tagger {
    std::string name;
    std::string plugin;
    Options::Entries options;
    uint32_t payload_version = 0;
    std::string_view payload;
  };

  struct Layer {
    Tagger tagger;  // its name is the layer's
    std::vector<std::string> tags;
    bool has_vectors = false;
    bool shown = true;
    std::string data;
  };

  std::vector<std::string> tags;
  Options::Entries settings;
  sdk::StringTable known_words;
  std::string token_habits;
  std::string_view vectors;  // empty when there are none
  std::vector<Tagger> taggers;
  uint32_t default_tagger = 0;
  // Format 1 ends here.
  std::string first_layer;
  bool first_shown = true;
  std::vector<Layer> layers;
};

std::string encode_model(const StoredModel& model);
// Throws sdk::DamagedPayload when the checksum is right and the contents are not.
StoredModel decode_model(std::string_view bytes, const std::string& name);

}  // namespace cotag

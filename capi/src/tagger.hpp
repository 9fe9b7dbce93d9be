// What stands behind a tagger's handle.
#pragma once

#include <memory>
#include <optional>

#include "capi/src/handles.hpp"
#include "engine/layers/annotator.hpp"

struct cotag_tagger {
  cotag::Annotator annotator;
  std::shared_ptr<const cotag::Model> model;
  std::shared_ptr<const cotag::Tagset> user_tags;
  cotag::Passage sentence;
  std::optional<cotag::Tokenizer> tokenizer;  // made on first use
};

// What stands behind a tagger's handle.
#pragma once

#include <memory>
#include <optional>

#include "capi/src/tagging/handles.hpp"
#include "engine/core/layers/annotator.hpp"

struct cotag_tagger {
  cotag::Annotator annotator;
  std::shared_ptr<const cotag::Model> model;
  std::shared_ptr<const cotag::Tagset> user_tags;
  cotag::Document sentence;
  std::optional<cotag::Tokenizer> tokenizer;  // made on first use
};

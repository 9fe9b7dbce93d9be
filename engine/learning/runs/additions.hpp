// Labels and text that a program adds between rounds. Each addition is a line of JSON, as a run folder keeps
// it.
#pragma once

#include <string>
#include <string_view>

#include "engine/core/corpus/corpus.hpp"

namespace cotag {

struct Addition {
  enum class Role { labels, text };

  static std::string spell(Role role, const Corpus& corpus);
  // Raw text is split by these habits. `place` is for messages.
  static Addition read(std::string_view line, const std::string& token_habits, const std::string& place);

  Role role;
  Corpus corpus;
};

}  // namespace cotag

// What kind of file a dictionary of morphemes is, where it is no XML.
#pragma once

#include <algorithm>
#include <string_view>

#include "engine/core/text/characters.hpp"
#include "engine/formats/stream/input.hpp"

namespace cotag {

inline bool is_toolbox_lexicon(const Input& input) {
  return std::ranges::any_of(input.sample, [](std::string_view line) {
    return line.starts_with("\\lx ") || line.starts_with("\\_sh");
  });
}

// Glosses may have commas, and seldom have tabs.
inline char dictionary_separator(const Input& input) {
  const auto lines_with = [&](char mark) {
    return std::ranges::count_if(input.sample, [&](std::string_view line) { return has(line, mark); });
  };
  return 2 * lines_with('\t') > lines_with(',') ? '\t' : lines_with(';') > lines_with(',') ? ';' : ',';
}

}  // namespace cotag

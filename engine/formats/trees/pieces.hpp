// The brackets and atoms that a tree is written in.
#pragma once

#include <cstddef>
#include <string_view>

#include "engine/core/text/characters.hpp"

namespace cotag {

// The tag of a trace, which is no word.
inline constexpr std::string_view empty_element = "-NONE-";

// Copyright banners, comments, and the markup of the Chinese Treebank.
inline bool is_between_trees(std::string_view line) {
  line = strip_blanks(line);
  return line.empty() || line.starts_with("*x*") || has("#<;%", line[0]);
}

// Takes a bracket or an atom off the front; empty at the end.
inline std::string_view take_piece(std::string_view& text) {
  text = strip_blanks(text);
  size_t length = text.empty() ? 0 : 1;
  while (length < text.size() && !has("()", text[0]) && !has("()", text[length]) && !is_blank(text[length]))
    ++length;
  const std::string_view piece = text.substr(0, length);
  text.remove_prefix(length);
  return piece;
}

}  // namespace cotag

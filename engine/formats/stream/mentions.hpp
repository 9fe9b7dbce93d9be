// Spans that are given by their offsets, as labelling tools give them, turned into a tag for each word.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/text/running_text.hpp"

namespace cotag {

// In characters of a text, or in words.
struct Mention {
  size_t begin = 0;
  size_t end = 0;
  std::string type;
  bool in_words = false;
};

// For a sentence that is split into words already.
std::vector<std::string> tags_from_mentions(const Input& input, uint32_t line,
                                            const std::vector<Mention>& mentions, size_t words);

// Adds the text as one sentence. It is cut at the edges of its spans first, so that no word lies across one.
void add_marked_text(const Input& input, uint32_t line, std::string_view text, std::vector<Mention> mentions,
                     Tokenizer& tokenizer, Builder& builder);

}  // namespace cotag

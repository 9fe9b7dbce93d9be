// What a passage keeps of the text or the file that it came from.
#pragma once

#include <string_view>

#include "engine/formats/stream/passage.hpp"
#include "engine/text/characters.hpp"

namespace cotag {

// The whole line that a word of a passage from CoNLL-U lies in, without its end.
inline std::string_view row_of(const Passage& passage, size_t word) {
  const std::string_view text = passage.text;
  const size_t begin = text.rfind('\n', passage.words[word].offset) + 1;
  return text.substr(begin, text.find('\n', begin) - begin);
}

// Whether the source shows that no space follows this word, which is not the last of its sentence.
inline bool touches_next(const Passage& passage, size_t word) {
  if (passage.source == Passage::Source::conllu) return has(row_of(passage, word), "SpaceAfter=No");
  const Passage::Slice slice = passage.words[word];
  return passage.source == Passage::Source::running_text &&
         slice.offset + slice.length == passage.words[word + 1].offset;
}

}  // namespace cotag

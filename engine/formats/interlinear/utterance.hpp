// One unit of interlinear text, whichever tool wrote it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/document/sentence.hpp"
#include "engine/formats/text/running_text.hpp"

namespace cotag {

struct Utterance {
  std::string id;
  std::string text;
  std::string translation;
  std::vector<Word> words;  // none where the text has not been split. A tag is the label of no layer.
  uint32_t line = 0;
  bool opens_document = false;
};

inline constexpr const char* gloss_column = "Gloss";

// An utterance with words is one sentence. Any other is read as running text.
void add_utterances(Input& input, const std::vector<Utterance>& utterances, Builder& builder);

// Adds a word as it stands between blanks. The punctuation around it becomes words of its own, without a tag.
void add_written_word(Word word, Utterance& utterance);

// With one space for each run of blanks, and none at the ends.
std::string with_single_spaces(std::string_view text);

}  // namespace cotag

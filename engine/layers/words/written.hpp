// A seed's sentences as they were written, or as they would have been.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "engine/formats/stream/passage.hpp"

namespace cotag {

struct WrittenSentence {
  struct Token {
    Passage::Slice slice;
    std::vector<std::string> words;  // none when it is its own word
  };

  std::string text;
  std::vector<Token> tokens;
  float weight = 1;
};

// Where the passage does not show its spaces, they are put as the raw text among the pools puts them.
std::vector<WrittenSentence> written_sentences(const Passage& passage, std::span<const Corpus> pools);

// The passages of raw text among the sources of these corpora.
std::vector<const Passage*> raw_sources(std::span<const Corpus> corpora);

}  // namespace cotag

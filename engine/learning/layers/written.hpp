// A seed's sentences as they were written, or as they would have been.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "engine/core/document/document.hpp"

namespace cotag {

struct WrittenSentence {
  struct Token {
    Document::Slice slice;
    std::vector<std::string> words;  // none when it is its own word
  };

  std::string text;
  std::vector<Token> tokens;
  float weight = 1;
};

// Where the document does not show its spaces, they are put as the raw text among the pools puts them.
std::vector<WrittenSentence> written_sentences(const Document& document, std::span<const Corpus> pools);

// The documents of raw text among the sources of these corpora.
std::vector<const Document*> raw_sources(std::span<const Corpus> corpora);

}  // namespace cotag

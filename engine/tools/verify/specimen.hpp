// Invented text to try plugins on, so that the conformance kit needs no files.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "engine/core/host/tagger.hpp"

namespace cotag::verify {

enum class Task { parts_of_speech, names };

// All its corpora share their ids.
struct Specimen {
  Specimen(const Runtime& runtime, Task task);

  std::shared_ptr<const Setup> setup(const Spec& spec) const;
  // With the pool and the lexicon.
  Lesson lesson(const Corpus& labelled, const Tagger* previous = nullptr) const;

  std::string name;
  Tagset tagset;
  Corpus seed;
  Corpus taught;  // automatic and noisy sentences, with weights
  Corpus text;    // with its right tags, in documents, and long enough to be shared among threads
  Corpus pool;
  Corpus lexicon;
  Corpus extremes;  // labelled: one word, thousands of words, the longest word, and other scripts
  std::shared_ptr<const WordVectors> vectors;
};

Corpus joined(Corpus first, const Corpus& second);
// The sentences from `begin` up to `end`.
Corpus slice(const Corpus& corpus, uint32_t begin, uint32_t end);

}  // namespace cotag::verify

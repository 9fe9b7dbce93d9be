// The pool's texts and sentences, and where the person has split and joined those.
#pragma once

#include <cstdint>
#include <string>
#include <unordered_set>
#include <utility>
#include <vector>

#include "engine/tools/labelling/store/labels.hpp"

namespace cotag::labelling {

struct Outline {
  explicit Outline(const Corpus& pool);

  std::vector<uint64_t> ids;          // of the pool's sentences
  std::vector<uint32_t> text_starts;  // those that open a document or a file
};

// A sentence of the corpus.
struct Stretch {
  uint64_t id = 0;
  uint32_t source = 0;          // the pool's sentence that it starts in
  const Record* cut = nullptr;  // the last that made it
};

std::vector<Stretch> stretches_of(const Corpus& pool, const Outline& outline, const Labels& labels);

// Only cotag's own sentences may be changed, since a file that gives its sentences has lines or rows for them.
bool has_own_sentences(const Document& document);
// Whether a pool's sentence may be joined to the one before it.
bool continues_paragraph(const Corpus& pool, uint32_t sentence);

// The ids of the two sentences that a cut makes or joins.
std::pair<uint64_t, uint64_t> halves_of(const Record& cut);
inline bool is_split(const Record& cut) { return cut.values[0] == "split"; }
// The ids of the sentences that have been split or joined.
std::unordered_set<uint64_t> ids_given_up(const Labels& labels);

// Ends the sentences of a text as the person has, wherever a model has ended them.
void apply_cuts(const Labels& labels, Document& document);

}  // namespace cotag::labelling

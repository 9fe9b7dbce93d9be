// Bundled plugins, loaded and trained as the engine does it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/learning/loop/selector.hpp"
#include "tests/support/corpora.hpp"

namespace cotag::testing {

Registry& bundled_plugins();

// Corpora over one tagset and one vocabulary, and taggers trained on them.
class Workshop {
 public:
  // The tagset is that of these lines, in the form that corpus_of takes.
  explicit Workshop(const std::vector<std::string>& labelled_lines);

  Corpus corpus(const std::vector<std::string>& lines) const { return corpus_of(lines, labelled.sibling()); }
  std::shared_ptr<const Setup> setup(const std::string& spec, uint32_t kind = COTAG_KIND_TAGGER) const;
  // On `labelled`, unless the lesson names other sentences.
  Tagger train(const std::string& spec, Lesson lesson = {}) const;
  Tagger reload(const Tagger& tagger) const;
  // "the ferry" gives "DET NOUN".
  std::string tags_of(const Tagger& tagger, const std::string& sentence) const;
  // The sentences of the cache that the selector keeps.
  std::vector<uint32_t> select(const std::string& spec, Choice choice) const;

  Runtime runtime{2};
  Tagset tagset;
  Corpus labelled;
  std::shared_ptr<const WordVectors> vectors;
};

}  // namespace cotag::testing

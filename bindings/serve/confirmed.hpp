// From the marks that a person has made in a tool to sentences as a project takes them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "json.hpp"
#include "passage.hpp"

namespace serve {

struct Marking {
  Layer layer;
  std::vector<Mark> marks;
};

struct Confirmation {
  std::vector<Marking> markings;
  bool covers_text = false;  // the person has read it all; else only the sentences that have a mark
  bool gives_words = false;  // the tool's own, which its users label; else they are cotag's guess
};

// {"layers": [...], "sentences": [[word, ...], ...]}, with words as in docs/programming/label-api.md. The
// words of `passage` are cut and joined to fit the marks. Null when nothing is labelled.
Json labelled_sentences(std::string_view text, const Passage& passage, Confirmation confirmation);

// The written text of such a sentence's words.
std::string spelling_of(const Json& words);
// Gives words the labels of an earlier version of their sentence, in the layers that they lack.
void inherit_labels(Json& words, const Json& earlier);

}  // namespace serve

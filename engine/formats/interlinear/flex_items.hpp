// Puts guesses into the words of a FLEx phrase.
#pragma once

#include <string>
#include <vector>

#include "engine/formats/splicing/splice.hpp"
#include "engine/formats/xml/xml.hpp"

namespace cotag {

bool is_guess(pugi::xml_node item);

struct FlexWord {
  pugi::xml_node element;
  bool is_punctuation = false;
  bool has_tag = false;  // a person's, on itself or on a morpheme
};

// The writing systems of a text, and of what is said about it.
struct FlexLanguages {
  std::string vernacular;
  std::string analysis;
};

// A phrase that has no words gets them too.
Annotate flex_annotator(const Xml& xml, pugi::xml_node phrase, const std::vector<FlexWord>& words,
                        const FlexLanguages& languages);

}  // namespace cotag

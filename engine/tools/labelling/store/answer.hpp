// A sentence as a person has split and labelled it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/document/sentence.hpp"

namespace cotag::labelling {

// A word, or all words of a name, with its tag or type.
struct Unit {
  uint32_t first = 0;
  uint32_t end = 0;
  std::string_view label;
};

struct TagEntry {
  std::string name;
  std::string help;
  std::string key;  // for a front end to use as it likes
};

// A layer of a project, with the tags that it has to choose from.
struct LayerTags : LayerSpec {
  // Else its labels are any text.
  bool is_closed() const { return is_tagged_as_is(kind); }
  bool has_spans() const { return kind == kinds::spans; }
  // The tag of a label: for a span its type, and for O nothing.
  std::string_view tag_of(std::string_view label) const;
  bool allows(std::string_view label) const;

  std::vector<TagEntry> tags;
  uint32_t since = 0;  // the change that made it one of the project's
};

struct Answer : Sentence {
  // The sentence's words and spacing, with no labels.
  static Answer of(const Document& document, uint32_t sentence);

  // The same for any splitting and spacing of the same characters.
  uint64_t text_id() const;
  bool has_labels() const;
  // Whether its other words are not to be asked about.
  bool is_skipped() const;
  // Whether any of its labels was drawn at random.
  bool is_drawn() const;
  size_t label_count(const std::string& layer) const;
  std::vector<Unit> units(const LayerTags& layer) const;
  // Whether its splitting is confirmed, which a question about one word does not do.
  bool is_whole() const;
  // Refuses a label that is none of a span, and lets a span that continues nothing begin.
  void settle_spans(const std::string& layer);

  uint64_t id = 0;        // its text_id, except in a seed's further copies of a sentence
  uint32_t revision = 0;  // the change that stored it or last renamed its tags, or 0
  bool from_seed = false;
  bool skipped = false;
  uint32_t given = 0;        // the change that stored it
  bool from_corpus = false;  // it was first labelled while the corpus was corrected
};

using Answers = std::vector<std::shared_ptr<const Answer>>;

std::string without_spaces(std::string_view text);
uint64_t text_id_of(const Document& document, uint32_t sentence);

// The sentences that have any label, each with its id. Their tags are the layer's. With `marks`, a column tells
// what the person was not sure of.
Document document_of_labels(const Answers& answers, const std::string& layer, bool marks);
// The sentences that have a label of the layer, with it as their tags.
Corpus corpus_of(const Answers& answers, const std::string& layer);
// From the sentences whose splitting is confirmed.
std::string token_habits_of(const Answers& answers);

}  // namespace cotag::labelling

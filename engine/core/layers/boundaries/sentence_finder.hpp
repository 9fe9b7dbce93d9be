// Splits the paragraphs of raw text into the sentences that a model has learned.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "engine/core/document/document.hpp"
#include "engine/core/host/labeller.hpp"
#include "engine/core/layers/unit_ids.hpp"
#include "engine/core/model/model.hpp"

namespace cotag {

inline constexpr const char* sentences_layer = "sentences";
// Its tags, on the words that the rules find.
inline constexpr std::string_view sentence_start = "start";
inline constexpr std::string_view sentence_inside = "inside";

// Adds each paragraph of raw text to `units` as a sentence. The words that are `marked`, which come in their
// order, say in a field that a paragraph started there before it was joined to others.
void add_paragraphs(const Document& document, bool fields, UnitIds& ids, Corpus& units,
                    std::span<const uint32_t> marked = {});

// For one thread.
class SentenceFinder {
 public:
  SentenceFinder(const Runtime& runtime, const Layer& layer)
      : labeller_(runtime, layer.tagger()), fields_(layer.reads_fields()) {}

  // The document has the words and sentences of the rules. Its words stay.
  void split(Document& document);

 private:
  Labeller labeller_;
  bool fields_;
  UnitIds ids_;
};

}  // namespace cotag

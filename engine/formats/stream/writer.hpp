// Writing passages in any supported format.
#pragma once

#include <cotag/sdk/predictions.hpp>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/runtime.hpp"
#include "engine/corpus/corpus.hpp"
#include "engine/formats/stream/passage.hpp"

namespace cotag {

// One value a word. The empty name is unknown, and "_" is none.
struct Annotation {
  std::string_view operator[](size_t word) const { return names[ids[word]]; }

  std::string name;  // of the layer; see layer_names.hpp
  StringTable names;
  std::vector<uint32_t> ids;
  std::vector<float> confidences;  // none, or one a word
};

// What a model says about a passage.
struct Prediction {
  const Tagset* tagset = nullptr;
  std::vector<Tag> tags;
  std::vector<float> confidences;  // none, or one a word
  sdk::NBest nbest;                // n is 0 when not asked for
  // For a sheet: 1 for each word to label, or 2 if it was drawn at random. Without any, all words that have no
  // tag are to be labelled.
  std::vector<uint8_t> to_label;
  std::string layer;               // that of `tags`; empty when unknown
  std::vector<Annotation> others;  // each replaces the passage's column of its name
};

struct WriteOptions {
  std::string format;  // as --to takes it
  std::string scheme;  // of spans; empty for IOB2
  // Where CoNLL-U takes the tags, as --column names it. Empty for the column that they came from or belong to.
  // It has no say in a passage from a table or from JSON, where it has chosen the input's column.
  std::string column;
  // A sheet for a person to label, as csv, tsv or conllu. Its tag column has the passage's own tags. The
  // prediction's tags, which it need not have, are guesses: they go where no reader takes them for tags.
  bool sheet = false;
  // The sentences come from several files or places, so CoNLL-U gives each its text and an id of its own.
  bool gathers = false;
  std::string output;  // its path, for a format that has a second file
  // Hears of a choice that was made for the user, and of what the format has no room for.
  Runtime runtime = Runtime(1);
};

// The format to write when the user names none: by the output's extension, else one that suits the input.
std::string default_output_format(const std::string& output_path, const std::string& input_format);

class Writer {
 public:
  virtual ~Writer() = default;

  // Appends to `out`. Without a prediction it writes the passage's own tags.
  virtual void write(const Passage& passage, const Prediction* prediction, std::string& out) = 0;
  virtual void finish(std::string& /*out*/) {}
};

std::unique_ptr<Writer> make_writer(const WriteOptions& options);

// The whole corpus, with its tags and documents, its words as the user wrote them, and what it keeps of their
// sources.
Passage passage_of(const Corpus& corpus);

}  // namespace cotag

// Writing passages in any supported format.
#pragma once

#include <cotag/sdk/predictions.hpp>
#include <memory>
#include <string>

#include "engine/corpus/corpus.hpp"
#include "engine/formats/stream/passage.hpp"

namespace cotag {

// What a model says about a passage.
struct Prediction {
  const Tagset* tagset = nullptr;
  std::vector<Tag> tags;
  std::vector<float> confidences;  // none, or one a word
  sdk::NBest nbest;                // n is 0 when not asked for
  // For a sheet: 1 for each word to label. Without any, all words that have no tag are to be labelled.
  std::vector<uint8_t> to_label;
};

struct WriteOptions {
  std::string format;  // as --to takes it
  std::string scheme;  // of spans; empty for IOB2
  std::string column;  // where CoNLL-U takes the tags; empty for UPOS
  // A sheet for a person to label, as csv, tsv or conllu. Its tag column has the passage's own tags. The
  // prediction's tags, which it need not have, are guesses: they go where no reader takes them for tags.
  bool sheet = false;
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

// The whole corpus, with its tags and documents, and its words as the user wrote them.
Passage passage_of(const Corpus& corpus);

}  // namespace cotag

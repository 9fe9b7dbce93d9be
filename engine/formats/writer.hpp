// Writing passages in any supported format.
#pragma once

#include <cotag/sdk/predictions.hpp>
#include <memory>
#include <string>

#include "engine/corpus/corpus.hpp"
#include "engine/formats/passage.hpp"

namespace cotag {

// What a model says about a passage.
struct Prediction {
  const Tagset* tagset = nullptr;
  std::vector<Tag> tags;
  std::vector<float> confidences;  // none, or one a word
  sdk::NBest nbest;                // n is 0 when not asked for
};

struct WriteOptions {
  std::string format;  // as --to takes it
  std::string scheme;  // of spans; empty for IOB2
  std::string column;  // where CoNLL-U takes the tags; empty for UPOS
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

// The whole corpus, with its tags and documents, as the bytes of a file.
std::string format_corpus(const Corpus& corpus, const WriteOptions& options);

}  // namespace cotag

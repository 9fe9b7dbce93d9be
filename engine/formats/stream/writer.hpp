// Writing passages in any supported format.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "engine/core/base/runtime.hpp"
#include "engine/core/document/document.hpp"

namespace cotag {

struct WriteOptions {
  std::string format;  // as --to takes it
  std::string scheme;  // of spans; empty for IOB2
  // Where CoNLL-U takes the tags, as --column names it. Empty for the column that they came from or belong to.
  // It has no say in a passage from a table or from JSON, where it has chosen the input's column.
  std::string column;
  // A sheet for a person to label, as csv, tsv or conllu. Its tag column has the labels, and guesses go where
  // no reader takes them for tags. Without any marks, all words that have no tag are to be labelled.
  bool sheet = false;
  // A project's labels, in CoNLL-U: they keep their marks, and get no text that their source did not show.
  bool marks = false;
  // The sentences come from several files or places, so CoNLL-U gives each its text and an id of its own.
  bool gathers = false;
  // In CoNLL-U, a sentence without a tree gets one that only holds its words together.
  bool placeholder_trees = false;
  bool confidences = false;  // the guesses have them, which a passage without words cannot show
  // Takes what has been appended so far, and empties the string. Without it, a large output is held whole.
  std::function<void(std::string& out)> flush;
  std::string output;  // its path, for a format that has a second file
  // Hears of a choice that was made for the user, and of what the format has no room for.
  Runtime runtime = Runtime(1);
};

// The format to write when the user names none: by the output's extension, else one that suits the input.
std::string default_output_format(const std::string& output_path, const std::string& input_format);

// For ReadOptions, from the format that is named, or else from the output's extension.
std::string format_to_give_back(const std::string& named, const std::string& output_path);
// Without the dot.
std::string usual_extension(const std::string& format);

class Writer {
 public:
  virtual ~Writer() = default;

  // Appends to `out`. A layer's guesses take the place of its labels.
  virtual void write(const Document& document, std::string& out) = 0;
  virtual void finish(std::string& /*out*/) {}
};

std::unique_ptr<Writer> make_writer(const WriteOptions& options);

}  // namespace cotag

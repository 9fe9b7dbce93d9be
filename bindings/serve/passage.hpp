// A tool's text as sentences and words, with a model's values on them.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace serve {

struct Layer {
  bool has_spans() const { return kind == "spans"; }
  // Else its values are any text.
  bool is_closed() const { return kind == "tags" || kind == "spans"; }

  std::string name;
  std::string kind;
  std::vector<std::string> tags;  // or the types of its spans, where they are known
};

// Null when there is none.
const Layer* find_layer(const std::vector<Layer>& layers, std::string_view name);

struct Word {
  std::string form;
  size_t begin = 0;  // of its written token, in bytes
  size_t end = 0;
};

// A stretch of the text with a label, in bytes: a span, or a word with its value.
struct Mark {
  size_t begin = 0;
  size_t end = 0;
  std::string label;
  double confidence = 0;
};

struct Column {
  Layer layer;
  std::vector<std::string> values;  // one a word
  std::vector<double> confidences;  // the same, or none
  std::vector<Mark> spans;
};

struct Passage {
  size_t sentence_count() const { return sentence_starts.size() - 1; }
  // Does nothing after an end, or before the first word.
  void end_sentence();
  const Column* column(std::string_view layer) const;
  // A layer's spans, or else each written token with the value of its first word. None if it lacks the layer.
  std::vector<Mark> marks(std::string_view layer) const;

  std::vector<Word> words;
  std::vector<size_t> sentence_starts{0};  // with the end last
  std::vector<Column> columns;
};

// The stretch without the white space at its ends.
Mark trimmed(std::string_view text, Mark mark);
// With one space for any white space inside, as a word or a label may have it.
std::string on_one_line(std::string_view text);

}  // namespace serve

// `--to same`: a parser says where each piece of text came from, and annotations are spliced in there.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/document/document.hpp"
#include "engine/formats/bytes/converter.hpp"
#include "engine/formats/stream/writer.hpp"

namespace cotag {

// Copies a file to the output, with changes that come in its order. Offsets are those of Input::offset, so a
// parser knows nothing of line ends, byte-order marks or the encoding.
class Splice {
 public:
  explicit Splice(const WriteOptions& options) : options_(options) {}

  // More of the file, as it was written. `out` takes the output from now on.
  void go_on(std::string_view written, const std::string& encoding, std::string& out);
  void copy_to(size_t offset) { pass(offset, true); }
  // Its line ends become the file's.
  void add(std::string_view text);
  void replace(size_t begin, size_t end, std::string_view text) {
    copy_to(begin);
    pass(end, false);
    add(text);
  }
  void insert(size_t offset, std::string_view text) { replace(offset, offset, text); }

 private:
  void pass(size_t offset, bool copies);
  void put(std::string_view text);

  const WriteOptions& options_;
  std::string written_;
  size_t passed_ = 0;  // of `written_`
  size_t offset_ = 0;
  bool at_line_start_ = true;
  std::string line_end_;
  std::string encoding_ = "UTF-8";
  std::optional<Converter> converter_;
  std::string* out_ = nullptr;
};

struct Edit {
  size_t begin = 0;
  size_t end = 0;
  std::string text;
};

// For changes that are found in another order than the file's.
void make_edits(std::vector<Edit> edits, Splice& splice);

class TagColumns;

// The words that were found in a piece, with their values.
struct PieceWords {
  struct Layer {
    std::string name;  // "tags" for those that have none
    const Annotation* values;
  };

  // Where each word's token is in a text that has them in their order, whatever blanks it has inside them.
  // One that is not there is empty.
  std::vector<Document::Slice> places_in(std::string_view text) const;
  // The values of the words [begin, past) as one, with + between them, and empty when none is known.
  static std::string joined(const Layer& layer, uint32_t begin, uint32_t past);

  const Document& document;
  const TagColumns& columns;
  const std::vector<Layer>& layers;
  uint32_t first = 0;
  uint32_t end = 0;
};

// It runs on the writer's thread, and must own what it needs.
using Annotate = std::function<void(const PieceWords& words, Splice& splice)>;

// Such as a paragraph or a record. It may have no words, and never lies across two passages.
struct Piece {
  uint32_t text_begin = 0;
  uint32_t text_end = 0;
  Annotate annotate;
};

struct Provenance : Document::Original {
  std::string_view format;
  std::string encoding;
  std::string written;  // what has been read of the file since the last passage
  std::vector<Piece> pieces;
  bool is_last = false;
  bool is_sheet = false;  // of an office program, so `written` is its cells as CSV
};

}  // namespace cotag

// The lines of an input as UTF-8, whatever its compression, encoding and line ends.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "engine/core/text/characters.hpp"
#include "engine/formats/bytes/byte_source.hpp"
#include "engine/formats/bytes/decoder.hpp"

namespace cotag {

class Lines {
 public:
  static constexpr int forever = -1;

  // `name` is for messages.
  Lines(const Runtime& runtime, std::unique_ptr<ByteSource> source, std::string name,
        const std::string& encoding);

  // The line comes without its end or a byte-order mark, and lasts until the next call of any function here.
  bool next(std::string_view& line);
  // Of the last line given.
  uint32_t number() const { return number_; }
  // Whether `next` would answer at once, given that the source may fall silent for this long.
  bool ready(int milliseconds);

  // Whole lines that `next` has yet to give: at least `bytes` of them, unless the input ends or falls silent.
  // It waits for any length of time until it has more than `known` bytes.
  std::string_view ahead(size_t bytes, size_t known, int milliseconds);
  // Whether nothing is left beyond what `ahead` has shown.
  bool ended() const { return ended_; }

  // The byte-order marks that were taken off the last line.
  size_t marks() const { return marks_; }
  // What was decoded since the last call, with its own line ends and marks. `keep_written` comes before any
  // reading.
  void keep_written(bool keeps = true) {
    keeps_written_ = keeps;
    std::string().swap(written_);
  }
  std::string take_written();

  const std::string& compression() const { return compression_; }
  const std::string& encoding() const { return decoder_.encoding(); }

 private:
  void fill();
  void unify_line_ends(size_t from);
  [[noreturn]] void refuse(std::string_view fault) const;

  Runtime runtime_;
  std::string name_;
  std::string compression_;
  Decoder decoder_;
  std::unique_ptr<ByteSource> source_;
  std::string block_;
  std::string text_;
  size_t begin_ = 0;  // of the next line in text_
  size_t end_ = 0;    // of its last whole line
  uint32_t number_ = 0;
  uint32_t returns_ = 0;  // carriage returns in a row, just seen
  size_t marks_ = 0;
  std::string written_;
  bool keeps_written_ = false;
  bool has_started_ = false;
  bool ended_ = false;
};

}  // namespace cotag

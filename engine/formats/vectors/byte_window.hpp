// The bytes of a source as they are, a stretch or a line at a time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "engine/core/base/limits.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/formats/bytes/byte_source.hpp"

namespace cotag {

class ByteWindow {
 public:
  explicit ByteWindow(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}

  // At least `count` bytes, unless the file ends. They last until the next call.
  std::string_view ahead(size_t count) {
    while (bytes_.size() - begin_ < count && !ended_) {
      bytes_.erase(0, std::exchange(begin_, 0));
      const size_t got = source_->read(block_.data(), block_.size());
      bytes_.append(block_, 0, got);
      ended_ = got == 0;
    }
    return std::string_view(bytes_).substr(begin_);
  }
  void skip(size_t count) { begin_ += count; }

  // Empty at the end of the file; else with its line end.
  std::string_view line() {
    std::string_view seen = ahead(1);
    while (!ended_ && !has(seen, '\n') && seen.size() <= limits::line_bytes) seen = ahead(2 * seen.size());
    seen = seen.substr(0, std::min(seen.find('\n'), seen.size()) + 1);
    if (seen.size() > limits::line_bytes) throw BadBytes("this line is far too long. Is it the right file?");
    skip(seen.size());
    return seen;
  }

  std::unique_ptr<ByteSource> rest() { return bytes_in_memory(bytes_.substr(begin_), std::move(source_)); }

 private:
  std::unique_ptr<ByteSource> source_;
  std::string block_ = std::string(size_t{64} << 10U, '\0');
  std::string bytes_;
  size_t begin_ = 0;
  bool ended_ = false;
};

}  // namespace cotag

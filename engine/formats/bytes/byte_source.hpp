// Bytes from a file, a pipe or memory, decompressed where they need it.
#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>

#include "engine/core/base/runtime.hpp"

namespace cotag {

// A fault in the bytes themselves. Whoever counts the lines adds the place.
struct BadBytes : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class ByteSource {
 public:
  virtual ~ByteSource() = default;

  // Waits for at least one byte, and returns 0 only at the end.
  virtual size_t read(char* bytes, size_t capacity) = 0;
  // Whether read has something to say, or comes to have within this time.
  virtual bool ready(int milliseconds) = 0;
};

// The name of a path in messages.
inline std::string input_name(const std::string& path) { return path == "-" ? "standard input" : path; }

// "-" is standard input.
std::unique_ptr<ByteSource> open_bytes(const Runtime& runtime, const std::string& path);

// The bytes, then whatever `rest` has.
std::unique_ptr<ByteSource> bytes_in_memory(std::string bytes, std::unique_ptr<ByteSource> rest = nullptr);

// Undoes gzip, bzip2, xz or zstd, known by their first bytes, and says which in `compression`.
std::unique_ptr<ByteSource> decompressed(const Runtime& runtime, std::unique_ptr<ByteSource> source,
                                         std::string& compression);

}  // namespace cotag

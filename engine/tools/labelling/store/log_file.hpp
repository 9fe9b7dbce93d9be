// Files that keep their word through a kill or a full disk, at the price of one wait for the disk.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "engine/core/base/os/file.hpp"

namespace cotag {

// A file of lines that only grows.
class LogFile {
 public:
  // Makes the file if it is not there.
  explicit LogFile(std::string path);

  // False when another LogFile, in any process, has the file. The system frees it when that process ends.
  bool try_lock();
  // All whole lines. A last line without its end was never reported as written, and the next append drops it.
  std::string read();
  // Once it returns, the lines are on the disk. After a failure the file is as it was.
  void append(std::string_view lines);
  // The same, and replaces a file that can be made again from this one, and so need not be waited for. A
  // failure changes neither.
  void append(std::string_view lines, const std::string& derived_path, std::string_view derived);

  uint64_t size() const { return size_; }

 private:
  std::string path_;
  std::string folder_;
  os::File file_;
  uint64_t size_ = 0;
};

}  // namespace cotag

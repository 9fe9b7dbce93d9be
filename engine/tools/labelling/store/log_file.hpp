// A file of lines that only grows, and keeps its word through a kill, a full disk or a program that replaces
// it.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include "engine/core/base/os/file.hpp"
#include "engine/tools/labelling/store/own_file.hpp"

namespace cotag::labelling {

class LogFile {
 public:
  // Makes the file if it is not there.
  explicit LogFile(std::string path);

  // False when another LogFile, in any process, has the file. The system frees it when that process ends.
  bool try_lock();
  // A last line that lacks its end and is not whole was never reported as written. The next append drops it.
  const std::string& read(const std::function<bool(std::string_view)>& is_whole);
  // Puts the lines on the disk, and then calls `follow`. If either fails, the file is as it was.
  void append(std::string_view lines, const std::function<void()>& follow);

  const std::string& bytes() const { return bytes_; }
  bool empty() const { return bytes_.empty(); }

 private:
  void open();
  void write_from(size_t offset);
  void look_again();

  std::string path_;
  std::string folder_;
  os::File file_;
  std::string bytes_;  // all that it should hold
  Stamp stamp_;
  std::string rescued_;  // where those were put, once another file had taken its place
};

}  // namespace cotag::labelling

// Writing files so that a failure never costs what was there before.
#pragma once

#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "engine/base/runtime.hpp"

namespace cotag {

// Bytes go to a temporary name, and reach `path` only on commit. A stream is written directly, and a cancel
// ends the wait for its reader.
class Output {
 public:
  Output(Runtime runtime, std::string path);
  ~Output();
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;

  // Not buffered: pass large blocks.
  void write(std::string_view bytes);
  void commit();

 private:
  void borrow(int descriptor);
  void open_stream();
  void open_temporary();
  [[noreturn]] void fail_with_errno() const;

  Runtime runtime_;
  std::string path_;
  std::string destination_;
  std::string temporary_;
  int descriptor_ = -1;
  bool blocks_ = false;  // whether a large write could wait in the system, out of a cancel's reach
};

// "-", a name of an open descriptor such as /dev/stdout, a pipe or a device.
bool is_stream(const std::string& path);
// The file that a path means, without links and dots. It need not exist.
std::string resolved_path(const std::string& path);
// "folder/name". libstdc++'s operator/ crashes when memory runs out and the folder's name ends in a slash.
std::string path_in(const std::string& folder, std::string_view name);
// The names in a folder, sorted. std::filesystem's iterators end the program when memory runs out.
std::vector<std::string> list_folder(const std::string& path, std::error_code& error);

// Waits until the names of new files in it are on the disk.
void sync_folder(const std::string& path);
void write_file(const Runtime& runtime, const std::string& path, std::string_view bytes);
std::string read_file(const Runtime& runtime, const std::string& path);

// Before the work: refuses a path that cannot be written, or that is an input or a file of an input folder.
void check_output(const std::string& path, const std::vector<std::string>& inputs);

}  // namespace cotag

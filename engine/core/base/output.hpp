// Writing files so that a failure never costs what was there before.
#pragma once

#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "engine/core/base/os/file.hpp"
#include "engine/core/base/os/path.hpp"
#include "engine/core/base/runtime.hpp"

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
  std::error_code open_temporary();
  void check(std::error_code error) const;

  Runtime runtime_;
  std::string path_;
  std::string destination_;
  std::string temporary_;
  os::File file_;
};

using os::is_stream;
using os::resolved_path;
// "folder/name". libstdc++'s operator/ crashes when memory runs out and the folder's name ends in a slash.
std::string path_in(const std::string& folder, std::string_view name);
// All before a path's last name, and that name. On Windows, a std::filesystem::path is not a std::string.
std::string parent_of(const std::string& path);
std::string last_name_of(const std::string& path);
// These take the place of std::filesystem's, which on Windows fail past 260 characters.
bool path_exists(const std::string& path);
bool is_file(const std::string& path);
bool is_folder(const std::string& path);
// With those above it. One that is there already is no error.
[[nodiscard]] std::error_code make_folders(const std::string& path);
// A file, or a folder with all that is in it. It follows no link.
void remove_all(const std::string& path);

// The names in a folder, sorted.
std::vector<std::string> list_folder(const std::string& path, std::error_code& error);

// Ends a wait when the runtime, which must outlive it, is cancelled.
os::Glance glance_at(const Runtime& runtime);
// Throws if there is an error.
void check_reading(const std::string& name, std::error_code error);
void write_file(const Runtime& runtime, const std::string& path, std::string_view bytes);
std::string read_file(const Runtime& runtime, const std::string& path);

// Before the work: refuses a path that cannot be written, or that is an input or a file of an input folder.
void check_output(const std::string& path, const std::vector<std::string>& inputs);

}  // namespace cotag

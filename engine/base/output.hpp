// Writing files so that a failure never costs what was there before.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cotag {

// Bytes go to a temporary name, and reach `path` only on commit. "-" is standard output; a pipe or a device
// is written directly.
class Output {
 public:
  explicit Output(std::string path);
  ~Output();
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;

  // Not buffered: pass large blocks.
  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail_with_errno() const;

  std::string path_;
  std::string destination_;
  std::string temporary_;
  int descriptor_ = -1;
};

void write_file(const std::string& path, std::string_view bytes);
std::string read_file(const std::string& path);

// Before the work: refuses a path that cannot be written, or that is an input or a file of an input folder.
void check_output(const std::string& path, const std::vector<std::string>& inputs);

}  // namespace cotag

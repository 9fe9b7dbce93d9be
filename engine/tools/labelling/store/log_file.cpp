#include "engine/tools/labelling/store/log_file.hpp"

#include <filesystem>
#include <system_error>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"

namespace cotag {
namespace {

void check_writing(const std::string& path, std::error_code error) {
  if (!error) return;
  const char* remedy = "Check that the folder is there and that you may write to it.";
  if (os::is_full(error)) remedy = "Free some space, and try again.";
  if (error == std::errc::device_or_resource_busy) remedy = "Close it there, and try again.";
  fail(Fault::system, "cannot write {}: {}. {}", path, error.message(), remedy);
}

}  // namespace

LogFile::LogFile(std::string path)
    : path_(std::move(path)), folder_(std::filesystem::absolute(path_).parent_path().string()) {
  std::error_code error;
  file_ = os::File::to_update(path_, error);
  check_writing(path_, error);
}

bool LogFile::try_lock() {
  const std::error_code error = file_.try_lock();
  if (!error || error == std::errc::operation_would_block) return !error;
  fail(Fault::system, "cannot lock {}: {}. Use a folder on a local disk.", path_, error.message());
}

std::string LogFile::read() {
  std::string bytes = read_file(Runtime(1), path_);
  bytes.resize(bytes.rfind('\n') + 1);
  size_ = bytes.size();
  return bytes;
}

void LogFile::append(std::string_view lines) {
  std::error_code error = file_.cut_to(size_);
  if (!error) error = file_.write_at(lines, size_);
  if (!error) error = file_.sync();
  if (error) static_cast<void>(file_.cut_to(size_));
  check_writing(path_, error);
  // The name of a new file must last too.
  if (size_ == 0) os::sync_folder(folder_);
  size_ += lines.size();
}

void LogFile::append(std::string_view lines, const std::string& derived_path, std::string_view derived) {
  // The lock makes one name safe, and so a kill leaves nothing that stays.
  struct Part {
    std::string path;
    ~Part() { os::remove(path); }
  } const part{derived_path + ".part"};
  std::error_code error;
  if (os::File file = os::File::to_overwrite(part.path, error); !error) error = file.write_at(derived, 0);
  check_writing(derived_path, error);
  const uint64_t before = size_;
  append(lines);
  error = os::rename(part.path, derived_path);
  if (!error) return;
  size_ = before;
  append("");
  check_writing(derived_path, error);
}

}  // namespace cotag

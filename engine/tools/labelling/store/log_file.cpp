#include "engine/tools/labelling/store/log_file.hpp"

#include <filesystem>
#include <system_error>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag::labelling {

LogFile::LogFile(std::string path)
    : path_(std::move(path)), folder_(std::filesystem::absolute(path_).parent_path().string()) {
  open();
}

void LogFile::open() {
  std::error_code error;
  os::File file = os::File::to_update(path_, error);
  check_writing(path_, error);
  file_ = std::move(file);
}

bool LogFile::try_lock() {
  const std::error_code error = file_.try_lock();
  if (!error || error == std::errc::operation_would_block) return !error;
  fail(Fault::system, "cannot lock {}: {}. Use a folder on a local disk.", path_, error.message());
}

const std::string& LogFile::read(const std::function<bool(std::string_view)>& is_whole) {
  stamp_ = Stamp::of(path_);
  bytes_ = read_file(Runtime(1), path_);
  const size_t last = bytes_.find_last_of("\r\n") + 1;
  if (last > 0 && !is_whole(std::string_view(bytes_).substr(last))) bytes_.resize(last);
  return bytes_;
}

void LogFile::write_from(size_t offset) {
  std::error_code error = file_.cut_to(offset);
  if (!error) error = file_.write_at(std::string_view(bytes_).substr(offset), offset);
  check_writing(path_, error ? error : file_.sync());
  // The name of a new file must last too.
  if (offset == 0) os::sync_folder(folder_);
}

// A program that syncs folders may put the same file in its place, an older one, or another computer's.
void LogFile::look_again() {
  const Stamp now = Stamp::of(path_);
  if (now == stamp_) return;
  bool is_ours = now.identity == stamp_.identity;
  if (!is_ours) {
    open();
    is_ours = try_lock();
  }
  const std::string found = read_file(Runtime(1), path_);
  if (is_ours && bytes_.starts_with(found)) {
    write_from(found.size());
  } else if (!is_ours || !found.starts_with(bytes_) || found.find('\n', bytes_.size()) != npos) {
    if (rescued_.empty()) {
      std::string name = free_name(path_, "replaced");
      write_file(Runtime(1), name, bytes_);
      rescued_ = std::move(name);
    }
    fail(Fault::system,
         "another program has replaced {}, so nothing more can be saved. The one with your answers is now {}. "
         "Stop cotag, give the first name to the one that you want, and start it again.",
         path_, rescued_);
  }
  stamp_ = Stamp::of(path_);
}

void LogFile::append(std::string_view lines, const std::function<void()>& follow) {
  look_again();
  const size_t before = bytes_.size();
  try {
    if (before > 0 && !has("\r\n", bytes_.back())) bytes_ += '\n';
    bytes_ += lines;
    write_from(before);
    const Stamp now = Stamp::of(path_);
    now.identity == stamp_.identity&& now.size == bytes_.size() ? void(stamp_ = now) : look_again();
    follow();
  } catch (...) {
    bytes_.resize(before);
    if (rescued_.empty() && !file_.cut_to(before)) static_cast<void>(file_.sync());
    throw;
  }
}

}  // namespace cotag::labelling

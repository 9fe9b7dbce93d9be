#include "engine/base/log_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/base/output.hpp"

namespace cotag {
namespace {

[[noreturn]] void refuse_writing(const std::string& path, int code) {
  const bool full = code == ENOSPC || code == EDQUOT || code == EFBIG;
  fail(Fault::system, "cannot write {}: {}. {}", path, std::generic_category().message(code),
       full ? "Free some space, and try again."
            : "Check that the folder is there and that you may write to it.");
}

bool write_at(int descriptor, std::string_view bytes, uint64_t offset) {
  while (!bytes.empty()) {
    const ssize_t written = pwrite(descriptor, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) return false;
    bytes.remove_prefix(static_cast<size_t>(written));
    offset += static_cast<size_t>(written);
  }
  return true;
}

}  // namespace

LogFile::LogFile(std::string path)
    : path_(std::move(path)),
      folder_(std::filesystem::absolute(path_).parent_path()),
      descriptor_(open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) refuse_writing(path_, errno);
}

LogFile::~LogFile() { close(descriptor_); }

bool LogFile::try_lock() const {
  if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return true;
  if (errno == EWOULDBLOCK) return false;
  fail(Fault::system, "cannot lock {}: {}. Use a folder on a local disk.", path_,
       std::generic_category().message(errno));
}

std::string LogFile::read() {
  std::string bytes = read_file(Runtime(1), path_);
  bytes.resize(bytes.rfind('\n') + 1);
  size_ = bytes.size();
  return bytes;
}

void LogFile::append(std::string_view lines) {
  const auto cut_back = [&] {
    const auto end = static_cast<off_t>(size_);
    return lseek(descriptor_, 0, SEEK_END) == end || ftruncate(descriptor_, end) == 0;
  };
  if (!cut_back() || !write_at(descriptor_, lines, size_) || fdatasync(descriptor_) != 0) {
    const int code = errno;
    cut_back();
    refuse_writing(path_, code);
  }
  // The name of a new file must last too.
  if (size_ == 0) sync_folder(folder_);
  size_ += lines.size();
}

void LogFile::append(std::string_view lines, const std::string& derived_path, std::string_view derived) {
  // The lock makes one name safe, and so a kill leaves nothing that stays.
  struct Part {
    std::string path;
    ~Part() { unlink(path.c_str()); }
  } const part{derived_path + ".part"};
  const int descriptor = open(part.path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0666);
  const bool written = descriptor >= 0 && write_at(descriptor, derived, 0);
  const int code = errno;
  if (descriptor >= 0) close(descriptor);
  if (!written) refuse_writing(derived_path, code);
  const uint64_t before = size_;
  append(lines);
  if (std::rename(part.path.c_str(), derived_path.c_str()) == 0) return;
  const int renaming = errno;
  size_ = before;
  append("");
  refuse_writing(derived_path, renaming);
}

}  // namespace cotag

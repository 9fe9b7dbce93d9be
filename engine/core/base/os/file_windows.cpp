#include <windows.h>

#include <algorithm>
#include <optional>

#include "engine/core/base/os/file.hpp"
#include "engine/core/base/os/path.hpp"
#include "engine/core/base/os/stream_windows.hpp"
#include "engine/core/base/os/windows.hpp"

namespace cotag::os {
namespace {

// As on other systems, having a file open keeps no one from it.
constexpr DWORD shared = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

DWORD one_call(size_t bytes) { return static_cast<DWORD>(std::min(bytes, size_t{1} << 24U)); }

std::error_code error_unless(BOOL succeeded) { return succeeded != 0 ? std::error_code() : last_error(); }

OVERLAPPED place_at(uint64_t offset) {
  OVERLAPPED place{};
  place.Offset = static_cast<DWORD>(offset);
  place.OffsetHigh = static_cast<DWORD>(offset >> 32U);
  return place;
}

bool has_attribute(const std::wstring& path, DWORD attribute) {
  const DWORD attributes = GetFileAttributesW(path.c_str());
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & attribute) != 0;
}

}  // namespace

struct File::State {
  static File empty() {
    File file;
    file.state_ = std::make_unique<State>();
    return file;
  }

  static File opened(const std::string& path, DWORD access, DWORD creation, std::error_code& error,
                     DWORD flags = FILE_ATTRIBUTE_NORMAL, DWORD sharing = shared) {
    File file = empty();
    const std::wstring native = native_path(path);
    error = file.state_->take(CreateFileW(native.c_str(), access, sharing, nullptr, creation, flags, nullptr));
    if (error && !is_stream(path) && has_attribute(native, FILE_ATTRIBUTE_DIRECTORY) && creation != CREATE_NEW)
      error = windows_error(error_is_folder);
    return file;
  }

  static File standard(DWORD number, std::error_code& error) {
    File file = empty();
    HANDLE copy = INVALID_HANDLE_VALUE;
    void* const process = GetCurrentProcess();
    const BOOL copied =
        DuplicateHandle(process, GetStdHandle(number), process, &copy, 0, FALSE, DUPLICATE_SAME_ACCESS);
    error = file.state_->take(copied != 0 ? copy : INVALID_HANDLE_VALUE);
    return file;
  }

  std::error_code take(HANDLE given) {
    if (given == INVALID_HANDLE_VALUE) return last_error();
    handle = given;
    if (GetFileType(handle) != FILE_TYPE_DISK) stream.emplace(handle);
    return {};
  }

  ~State() {
    if (!stream && handle != nullptr) CloseHandle(handle);
  }

  HANDLE handle = nullptr;
  std::optional<Stream> stream;
};

File::File() noexcept = default;
File::File(File&&) noexcept = default;
File& File::operator=(File&&) noexcept = default;
File::~File() = default;

File File::to_read(const std::string& path, std::error_code& error) {
  if (path == "-" || path == standard_input) return State::standard(STD_INPUT_HANDLE, error);
  return State::opened(path, GENERIC_READ, OPEN_EXISTING, error);
}

File File::to_update(const std::string& path, std::error_code& error) {
  return State::opened(path, GENERIC_READ | GENERIC_WRITE, OPEN_ALWAYS, error);
}

File File::to_overwrite(const std::string& path, std::error_code& error) {
  remove(path);
  return State::opened(path, GENERIC_WRITE, CREATE_NEW, error);
}

// A new file has the permissions of its folder. Excel and Word keep others from writing a file that they show,
// and that is better said before the work than after it.
File File::to_replace(const std::string& replaced, const std::string& path, std::error_code& error) {
  State::opened(replaced, GENERIC_WRITE, OPEN_EXISTING, error);
  if (error && error.value() != ERROR_FILE_NOT_FOUND) return {};
  // NTFS would take a name with a colon for a hidden part of another file.
  if (replaced.find(':', replaced.rfind('/') + 1) != std::string::npos) {
    error = windows_error(ERROR_INVALID_NAME);
    return {};
  }
  return State::opened(path, GENERIC_WRITE, CREATE_NEW, error);
}

File File::to_stream(const std::string& path, const Glance& glance, std::error_code& error) {
  if (const DWORD number = path == "-" ? STD_OUTPUT_HANDLE : standard_handle_number(path))
    return State::standard(number, error);
  for (;; Sleep(100)) {
    File file = State::opened(path, GENERIC_WRITE, OPEN_EXISTING, error);
    if (error.value() != ERROR_PIPE_BUSY) return file;
    glance();
  }
}

// A folder cannot be locked, so a file in it is kept from others. The system deletes it with the process.
File File::locking_folder(const std::string& path, std::error_code& error) {
  File lock = State::opened(path + "/.cotag-lock", GENERIC_WRITE, OPEN_ALWAYS, error,
                            FILE_ATTRIBUTE_HIDDEN | FILE_FLAG_DELETE_ON_CLOSE, 0);
  if (error == std::errc::device_or_resource_busy) error = windows_error(ERROR_LOCK_VIOLATION);
  return lock;
}

uint64_t File::size() const {
  LARGE_INTEGER size{};
  if (state_->stream || GetFileSizeEx(state_->handle, &size) == 0) return 0;
  return static_cast<uint64_t>(size.QuadPart);
}

bool File::ready(int milliseconds) { return !state_->stream || state_->stream->ready(milliseconds); }

size_t File::read(char* bytes, size_t capacity, const Glance& glance, std::error_code& error) {
  if (state_->stream) return state_->stream->read(bytes, capacity, glance, error);
  glance();
  DWORD got = 0;
  error = error_unless(ReadFile(state_->handle, bytes, one_call(capacity), &got, nullptr));
  return got;
}

std::error_code File::write(std::string_view bytes, const Glance& glance) {
  if (state_->stream) return state_->stream->write(bytes, glance);
  for (DWORD written = 0; !bytes.empty(); bytes.remove_prefix(written)) {
    if (WriteFile(state_->handle, bytes.data(), one_call(bytes.size()), &written, nullptr) == 0)
      return last_error();
  }
  return {};
}

std::error_code File::write_at(std::string_view bytes, uint64_t offset) {
  for (DWORD written = 0; !bytes.empty(); bytes.remove_prefix(written), offset += written) {
    OVERLAPPED place = place_at(offset);
    if (WriteFile(state_->handle, bytes.data(), one_call(bytes.size()), &written, &place) == 0)
      return last_error();
  }
  return {};
}

std::error_code File::cut_to(uint64_t size) {
  if (size == this->size()) return {};
  FILE_END_OF_FILE_INFO end{};
  end.EndOfFile.QuadPart = static_cast<LONGLONG>(size);
  return error_unless(SetFileInformationByHandle(state_->handle, FileEndOfFileInfo, &end, sizeof end));
}

std::error_code File::sync() { return error_unless(FlushFileBuffers(state_->handle)); }

// No one else may read a byte that is locked, so it is one far beyond the end.
std::error_code File::try_lock() {
  OVERLAPPED place = place_at(uint64_t{1} << 62U);
  return error_unless(
      LockFileEx(state_->handle, LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &place));
}

bool is_full(std::error_code error) { return error == std::errc::no_space_on_device; }

}  // namespace cotag::os

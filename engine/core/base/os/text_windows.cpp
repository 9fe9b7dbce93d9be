// Between the UTF-16 and the error numbers of Windows, and our UTF-8.
#include <windows.h>

#include <array>

#include "engine/core/base/os/windows.hpp"

namespace cotag::os {
namespace {

struct Likeness {
  DWORD code;
  std::errc condition;
  const char* message;
};

// In English like the rest of a message, whatever the system's language.
constexpr const char* no_such_file = "No such file or directory";
constexpr const char* in_use = "Another program has it open";
constexpr const char* no_space = "No space left on device";
constexpr std::array<Likeness, 20> likenesses{{
    {ERROR_FILE_NOT_FOUND, std::errc::no_such_file_or_directory, no_such_file},
    {ERROR_PATH_NOT_FOUND, std::errc::no_such_file_or_directory, no_such_file},
    {ERROR_INVALID_DRIVE, std::errc::no_such_file_or_directory, no_such_file},
    {ERROR_BAD_NETPATH, std::errc::no_such_file_or_directory, no_such_file},
    {ERROR_INVALID_NAME, std::errc::no_such_file_or_directory, no_such_file},
    {ERROR_DIRECTORY, std::errc::not_a_directory, "Not a directory"},
    {error_is_folder, std::errc::is_a_directory, "Is a directory"},
    {ERROR_ACCESS_DENIED, std::errc::permission_denied, "Permission denied"},
    {ERROR_WRITE_PROTECT, std::errc::read_only_file_system, "Read-only file system"},
    {ERROR_FILE_EXISTS, std::errc::file_exists, "File exists"},
    {ERROR_ALREADY_EXISTS, std::errc::file_exists, "File exists"},
    {ERROR_SHARING_VIOLATION, std::errc::device_or_resource_busy, in_use},
    {ERROR_LOCK_VIOLATION, std::errc::operation_would_block, in_use},
    {ERROR_DISK_FULL, std::errc::no_space_on_device, no_space},
    {ERROR_HANDLE_DISK_FULL, std::errc::no_space_on_device, no_space},
    {error_over_quota, std::errc::no_space_on_device, "Disk quota exceeded"},
    {ERROR_FILE_TOO_LARGE, std::errc::no_space_on_device, "File too large"},
    {ERROR_BROKEN_PIPE, std::errc::broken_pipe, "Broken pipe"},
    {ERROR_NO_DATA, std::errc::broken_pipe, "Broken pipe"},
    {ERROR_PIPE_NOT_CONNECTED, std::errc::broken_pipe, "Broken pipe"},
}};

const Likeness* likeness_of(int code) {
  for (const Likeness& each : likenesses) {
    if (each.code == static_cast<DWORD>(code)) return &each;
  }
  return nullptr;
}

// std::system_category gives its messages in the system's code page.
class WindowsCategory : public std::error_category {
 public:
  const char* name() const noexcept override { return "windows"; }

  std::error_condition default_error_condition(int code) const noexcept override {
    const Likeness* const like = likeness_of(code);
    return like == nullptr ? std::error_condition(code, *this) : like->condition;
  }

  std::string message(int code) const override {
    if (const Likeness* const like = likeness_of(code)) return like->message;
    std::array<wchar_t, 512> text{};
    const DWORD length = FormatMessageW(
        FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK, nullptr,
        static_cast<DWORD>(code), 0, text.data(), text.size(), nullptr);
    std::string said = narrow({text.data(), length});
    said.erase(said.find_last_not_of(". ") + 1);
    return said.empty() ? "Windows error " + std::to_string(code) : said;
  }
};

}  // namespace

std::wstring wide(std::string_view utf8) {
  std::wstring utf16(utf8.size(), L'\0');
  const auto size = static_cast<int>(utf8.size());
  utf16.resize(static_cast<size_t>(MultiByteToWideChar(CP_UTF8, 0, utf8.data(), size, utf16.data(), size)));
  return utf16;
}

std::string narrow(std::wstring_view utf16) {
  std::string utf8(3 * utf16.size(), '\0');
  const auto size = static_cast<int>(utf16.size());
  utf8.resize(static_cast<size_t>(
      WideCharToMultiByte(CP_UTF8, 0, utf16.data(), size, utf8.data(), 3 * size, nullptr, nullptr)));
  return utf8;
}

std::error_code windows_error(unsigned long code) {
  static const WindowsCategory category;
  return {static_cast<int>(code), category};
}

std::error_code last_error() { return windows_error(GetLastError()); }

}  // namespace cotag::os

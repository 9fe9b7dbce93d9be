// What the files for Windows share.
#pragma once

#include <string>
#include <string_view>
#include <system_error>

namespace cotag::os {

std::wstring wide(std::string_view utf8);
std::string narrow(std::wstring_view utf16);
// From the root, and in the form that may be longer than 260 characters where it needs to be.
std::wstring native_path(const std::string& path);
// The number that GetStdHandle takes for /dev/stdin, /dev/stdout or /dev/stderr. Else 0.
unsigned long standard_handle_number(const std::string& path);

// ERROR_DIRECTORY_NOT_SUPPORTED and ERROR_DISK_QUOTA_EXCEEDED, which MinGW-w64 10 does not name.
inline constexpr unsigned long error_is_folder = 336;
inline constexpr unsigned long error_over_quota = 1295;

std::error_code windows_error(unsigned long code);
std::error_code last_error();

}  // namespace cotag::os

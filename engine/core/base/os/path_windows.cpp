#include <windows.h>

#include <algorithm>
#include <memory>
#include <new>

#include "engine/core/base/os/path.hpp"
#include "engine/core/base/os/windows.hpp"

namespace cotag::os {
namespace {

constexpr std::wstring_view unlimited = LR"(\\?\)";
constexpr std::wstring_view unlimited_share = LR"(\\?\UNC\)";
constexpr std::wstring_view devices = LR"(\\.\)";

// For the calls that give the size they need when the buffer is too small. Empty if the call fails.
template <class Call>
std::wstring path_from(const Call& call) {
  for (std::wstring path(MAX_PATH, L'\0');;) {
    const size_t length = call(path.data(), static_cast<DWORD>(path.size()));
    const bool fits = length < path.size();
    path.resize(fits ? length : length + 1);
    if (fits) return path;
  }
}

std::wstring full_path(const std::string& path) {
  const std::wstring given = wide(path == "/dev/null" ? "NUL" : path);
  return path_from([&](wchar_t* to, DWORD size) { return GetFullPathNameW(given.c_str(), size, to, nullptr); });
}

std::string usual_form(const std::wstring& path) {
  if (path.starts_with(unlimited_share)) return "\\\\" + narrow(path.substr(unlimited_share.size()));
  const bool has_drive = path.starts_with(unlimited) && path.find(L':') == unlimited.size() + 1;
  return narrow(has_drive ? path.substr(unlimited.size()) : path);
}

// Enough to ask about a file or a folder, whoever has it open.
auto opened_to_ask(const std::string& path) {
  void* const handle =
      CreateFileW(native_path(path).c_str(), 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                  OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
  return std::unique_ptr<void, decltype(&CloseHandle)>(handle == INVALID_HANDLE_VALUE ? nullptr : handle,
                                                       CloseHandle);
}

std::optional<Identity> identity_behind(HANDLE handle) {
  BY_HANDLE_FILE_INFORMATION facts{};
  if (GetFileType(handle) != FILE_TYPE_DISK || GetFileInformationByHandle(handle, &facts) == 0)
    return std::nullopt;
  const bool folder = (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
  return Identity{folder ? Identity::Kind::folder : Identity::Kind::file, facts.dwVolumeSerialNumber,
                  uint64_t{facts.nFileIndexHigh} << 32U | facts.nFileIndexLow};
}

}  // namespace

std::wstring native_path(const std::string& path) {
  // A folder must leave room for a short name in it.
  constexpr size_t longest_plain = MAX_PATH - 13;
  const std::wstring full = full_path(path);
  if (full.size() <= longest_plain || full.starts_with(unlimited) || full.starts_with(devices)) return full;
  return full.starts_with(L"\\\\") ? std::wstring(unlimited_share) + full.substr(2)
                                   : std::wstring(unlimited) + full;
}

unsigned long standard_handle_number(const std::string& path) {
  if (path == standard_input) return STD_INPUT_HANDLE;
  if (path == standard_output) return STD_OUTPUT_HANDLE;
  return path == "/dev/stderr" ? STD_ERROR_HANDLE : 0;
}

std::optional<Identity> identity_of(const std::string& path) {
  if (const DWORD number = standard_handle_number(path)) return identity_behind(GetStdHandle(number));
  // Opening a named pipe would use up its other end.
  if (is_stream(path) && path != "-") return std::nullopt;
  const auto file = opened_to_ask(path);
  return file ? identity_behind(file.get()) : std::nullopt;
}

bool is_own_stream(const std::string& path) { return path == "-" || standard_handle_number(path) != 0; }

bool is_stream(const std::string& path) { return is_own_stream(path) || full_path(path).starts_with(devices); }

// A folder that a cloud drive keeps is a reparse point too, but stands for no other.
bool is_link(const std::string& path) {
  WIN32_FIND_DATAW found{};
  void* const search = FindFirstFileW(native_path(path).c_str(), &found);
  if (search == INVALID_HANDLE_VALUE) return false;
  FindClose(search);
  return (found.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
         IsReparseTagNameSurrogate(found.dwReserved0) != 0;
}

// "C:" is the current folder of that drive.
bool ends_with_separator(std::string_view folder) {
  return folder.ends_with('/') || folder.ends_with('\\') || (folder.size() == 2 && folder[1] == ':');
}

std::string absolute_path(const std::string& path) { return usual_form(full_path(path)); }

// Only what exists can be asked for its true name, with its letters' case.
std::string resolved_path(const std::string& path) {
  std::string whole = absolute_path(path);
  if (whole.empty() || is_stream(whole)) return path;
  for (size_t end = whole.size(); end != std::string::npos && end > 1; end = whole.rfind('\\', end - 1)) {
    const auto file = opened_to_ask(whole.substr(0, end) + (whole[end - 1] == ':' ? "\\" : ""));
    if (!file) continue;
    std::string known = usual_form(path_from([&](wchar_t* to, DWORD size) {
      return GetFinalPathNameByHandleW(file.get(), to, size, VOLUME_NAME_DOS);
    }));
    if (known.ends_with('\\') && end < whole.size()) known.pop_back();
    if (!known.empty()) whole.replace(0, end, known);
    break;
  }
  if (whole.ends_with('\\') && !whole.ends_with(":\\")) whole.pop_back();
  std::replace(whole.begin(), whole.end(), '\\', '/');
  return whole;
}

std::vector<std::string> names_in(const std::string& folder, std::error_code& error) {
  const std::optional<Identity> identity = identity_of(folder);
  error = windows_error(identity ? ERROR_DIRECTORY : ERROR_PATH_NOT_FOUND);
  if (!identity || identity->kind != Identity::Kind::folder) return {};
  WIN32_FIND_DATAW found{};
  const std::wstring pattern = native_path(folder + (ends_with_separator(folder) ? "*" : "\\*"));
  void* const search = FindFirstFileW(pattern.c_str(), &found);
  std::vector<std::string> names;
  DWORD code = GetLastError();
  if (search != INVALID_HANDLE_VALUE) {
    const std::unique_ptr<void, decltype(&FindClose)> closing(search, FindClose);
    do {
      const std::wstring_view name = found.cFileName;
      if (name != L"." && name != L"..") names.push_back(narrow(name));
    } while (FindNextFileW(search, &found) != 0);
    code = GetLastError();
  }
  // The root of an empty drive does not even list ".".
  error = code == ERROR_NO_MORE_FILES || code == ERROR_FILE_NOT_FOUND ? std::error_code() : windows_error(code);
  return names;
}

// A file that anyone has open cannot be replaced, and virus scanners and indexers open each new one briefly.
std::error_code rename(const std::string& from, const std::string& to) {
  constexpr DWORD longest_pause = 1024;
  const std::wstring source = native_path(from);
  const std::wstring target = native_path(to);
  for (DWORD pause = 1;; pause *= 2) {
    if (MoveFileExW(source.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != 0)
      return {};
    const DWORD code = GetLastError();
    if (code != ERROR_ACCESS_DENIED && code != ERROR_SHARING_VIOLATION) return windows_error(code);
    const DWORD attributes = GetFileAttributesW(target.c_str());
    if (attributes != INVALID_FILE_ATTRIBUTES) {
      if ((attributes & FILE_ATTRIBUTE_DIRECTORY) != 0) return windows_error(error_is_folder);
      if ((attributes & FILE_ATTRIBUTE_READONLY) != 0) return windows_error(ERROR_ACCESS_DENIED);
    }
    if (pause > longest_pause) return windows_error(ERROR_SHARING_VIOLATION);
    Sleep(pause);
  }
}

void remove(const std::string& path) noexcept try {
  if (DeleteFileW(native_path(path).c_str()) == 0) RemoveDirectoryW(native_path(path).c_str());
} catch (const std::bad_alloc&) {
  // The file stays, as after a kill.
}

std::error_code make_folder(const std::string& path) {
  return CreateDirectoryW(native_path(path).c_str(), nullptr) != 0 ? std::error_code()
                                                                   : windows_error(GetLastError());
}

// Windows writes a file's name with the file, and a rename is written through.
void sync_folder(const std::string&) noexcept {}

}  // namespace cotag::os

// Names of files and folders. What std::filesystem does alike on all systems is left to it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

namespace cotag::os {

// These names work on every system.
inline constexpr const char* standard_input = "/dev/stdin";
inline constexpr const char* standard_output = "/dev/stdout";

// What two names of one file share.
struct Identity {
  enum class Kind { file, folder, other };

  Kind kind;
  uint64_t device;
  uint64_t number;

  bool operator==(const Identity&) const = default;
};

std::optional<Identity> identity_of(const std::string& path);
// "-", or a name for something that the process has open, such as /dev/stdout.
bool is_own_stream(const std::string& path);
// One of those, a pipe or a device.
bool is_stream(const std::string& path);
// A symbolic link, or a junction of Windows.
bool is_link(const std::string& path);

// Whether a name may follow it without a slash.
bool ends_with_separator(std::string_view folder);
// From the root and without dots, but with its links.
std::string absolute_path(const std::string& path);
// From the root, without links and dots, and with slashes between its names. The file need not exist.
std::string resolved_path(const std::string& path);

// In no order. std::filesystem's iterators end the program when memory runs out.
std::vector<std::string> names_in(const std::string& folder, std::error_code& error);
// In one step, over any file that has the new name. Close the file first.
[[nodiscard]] std::error_code rename(const std::string& from, const std::string& to);
// A file, or a folder that is empty.
void remove(const std::string& path) noexcept;
// Its parent must exist.
[[nodiscard]] std::error_code make_folder(const std::string& path);
// Waits until the names of new files in it are on the disk.
void sync_folder(const std::string& path) noexcept;

}  // namespace cotag::os

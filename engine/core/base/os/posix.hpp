// What the files for Linux and macOS share.
#pragma once

#include <cerrno>
#include <optional>
#include <string>
#include <system_error>

namespace cotag::os {

inline std::error_code last_error() { return {errno, std::generic_category()}; }

// The descriptor behind "-", /dev/stderr, /dev/fd/N and links to them.
std::optional<int> own_descriptor(const std::string& path);

}  // namespace cotag::os

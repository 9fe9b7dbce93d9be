// What the files of a project share: other programs may change them, and what those wrote is never destroyed.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include "engine/core/base/os/path.hpp"

namespace cotag::labelling {

// It only says when to read a file again. The contents then decide.
struct Stamp {
  static Stamp of(const std::string& path);
  bool operator==(const Stamp&) const = default;

  std::optional<os::Identity> identity;  // none when the file is not there
  uint64_t size = 0;
  std::filesystem::file_time_type time;
};

// Throws if there is an error.
void check_writing(const std::string& path, std::error_code error);
// In one step, and without waiting for the disk.
void replace_file(const std::string& path, std::string_view bytes);
// A name beside the file that nothing has, such as labels-edited-1.conllu for the word "edited".
std::string free_name(const std::string& path, std::string_view word);
// Gives the file or folder such a name, and returns it.
std::string set_aside(const std::string& path, std::string_view word);

}  // namespace cotag::labelling

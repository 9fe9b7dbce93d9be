#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <new>

#include "engine/core/base/os/path.hpp"
#include "engine/core/base/os/posix.hpp"

namespace cotag::os {

namespace fs = std::filesystem;

std::optional<int> own_descriptor(const std::string& path) {
#ifdef __linux__
  constexpr const char* descriptors = "/proc/self/fd";
#else
  constexpr const char* descriptors = "/dev/fd";
#endif
  constexpr int most_links = 40;
  if (path == "-") return STDOUT_FILENO;
  std::error_code error;
  fs::path link = fs::absolute(path, error);
  for (int depth = 0; depth < most_links && !error; ++depth) {
    const std::string name = link.filename();
    int number = -1;
    const char* const end = std::from_chars(name.data(), name.data() + name.size(), number).ptr;
    if (number >= 0 && *end == '\0' && resolved_path(link.parent_path()) == resolved_path(descriptors))
      return number;
    link = link.parent_path() / fs::read_symlink(link, error);
  }
  return std::nullopt;
}

std::optional<Identity> identity_of(const std::string& path) {
  struct stat status {};
  const int failed = path == standard_input    ? fstat(STDIN_FILENO, &status)
                     : path == standard_output ? fstat(STDOUT_FILENO, &status)
                                               : stat(path.c_str(), &status);
  if (failed != 0) return std::nullopt;
  const Identity::Kind kind = S_ISREG(status.st_mode)   ? Identity::Kind::file
                              : S_ISDIR(status.st_mode) ? Identity::Kind::folder
                                                        : Identity::Kind::other;
  return Identity{kind, static_cast<uint64_t>(status.st_dev), status.st_ino};
}

bool is_own_stream(const std::string& path) { return own_descriptor(path).has_value(); }

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return is_own_stream(path) || fs::is_other(path, ignored);
}

bool is_link(const std::string& path) {
  std::error_code ignored;
  return fs::is_symlink(path, ignored);
}

bool ends_with_separator(std::string_view folder) { return folder.ends_with('/'); }

// libstdc++'s lexically_normal may crash at a ".." when memory runs out.
std::string absolute_path(const std::string& path) {
  const std::string whole = fs::absolute(path);
  std::string plain;
  for (size_t begin = 0, end = 0; begin < whole.size(); begin = end + 1) {
    end = std::min(whole.find('/', begin), whole.size());
    const std::string_view name = std::string_view(whole).substr(begin, end - begin);
    if (name == "..") {
      plain.resize(std::min(plain.rfind('/'), plain.size()));
    } else if (!name.empty() && name != ".") {
      plain.append("/").append(name);
    }
  }
  return plain.empty() ? "/" : plain;
}

std::string resolved_path(const std::string& path) {
  std::error_code error;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(path, error), error);
  if (error) return path;
  return resolved.has_filename() ? resolved : resolved.parent_path();
}

std::vector<std::string> names_in(const std::string& folder, std::error_code& error) {
  const auto close_folder = [](DIR* opened) { closedir(opened); };
  const std::unique_ptr<DIR, decltype(close_folder)> listing(opendir(folder.c_str()), close_folder);
  std::vector<std::string> names;
  while (listing) {
    errno = 0;
    const dirent* const entry = readdir(listing.get());
    if (entry == nullptr) break;
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
  if (errno == ENOMEM) throw std::bad_alloc();
  error = last_error();
  return names;
}

std::error_code rename(const std::string& from, const std::string& to) {
  return std::rename(from.c_str(), to.c_str()) == 0 ? std::error_code() : last_error();
}

void remove(const std::string& path) noexcept {
  if (unlink(path.c_str()) != 0) rmdir(path.c_str());
}

std::error_code make_folder(const std::string& path) {
  return {mkdir(path.c_str(), 0777) == 0 ? 0 : errno, std::generic_category()};
}

void sync_folder(const std::string& path) noexcept {
  const int folder = open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

}  // namespace cotag::os

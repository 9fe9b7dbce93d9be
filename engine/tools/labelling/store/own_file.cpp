#include "engine/tools/labelling/store/own_file.hpp"

#include "engine/core/base/error.hpp"
#include "engine/core/base/os/file.hpp"

namespace cotag::labelling {

Stamp Stamp::of(const std::string& path) {
  std::error_code ignored;
  return {os::identity_of(path), std::filesystem::file_size(path, ignored),
          std::filesystem::last_write_time(path, ignored)};
}

void check_writing(const std::string& path, std::error_code error) {
  if (!error) return;
  const char* remedy = "Check that the folder is there and that you may write to it.";
  if (os::is_full(error)) remedy = "Free some space, and try again.";
  if (error == std::errc::device_or_resource_busy) remedy = "Close it there, and try again.";
  fail(Fault::system, "cannot write {}: {}. {}", path, error.message(), remedy);
}

void replace_file(const std::string& path, std::string_view bytes) {
  // The project's lock makes one name safe, and so a kill leaves nothing that stays.
  struct Part {
    std::string path;
    ~Part() { os::remove(path); }
  } const part{path + ".part"};
  std::error_code error;
  if (os::File file = os::File::to_overwrite(part.path, error); !error) error = file.write_at(bytes, 0);
  check_writing(path, error ? error : os::rename(part.path, path));
}

std::string free_name(const std::string& path, std::string_view word) {
  const std::string extension = std::filesystem::path(path).extension().string();
  const std::string stem = path.substr(0, path.size() - extension.size());
  for (int number = 1;; ++number) {
    std::string name = fmt::format("{}-{}-{}{}", stem, word, number, extension);
    if (!os::identity_of(name)) return name;
  }
}

std::string set_aside(const std::string& path, std::string_view word) {
  std::string name = free_name(path, word);
  check_writing(name, os::rename(path, name));
  return name;
}

}  // namespace cotag::labelling

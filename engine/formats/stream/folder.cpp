#include "engine/formats/stream/folder.hpp"

#include <filesystem>

#include "engine/base/error.hpp"
#include "engine/base/strings.hpp"
#include "engine/text/characters.hpp"

namespace cotag {
namespace {

namespace fs = std::filesystem;

// What editors and file managers leave behind.
bool is_litter(const std::string& name) {
  return name.starts_with('.') || name.starts_with("~$") || name.ends_with('~') ||
         is_among(ascii_lower(name), "thumbs.db desktop.ini __macosx");
}

bool is_about_the_corpus(const fs::path& path) {
  return is_among(ascii_lower(path.stem().string()), "readme license licence contributing") ||
         path.filename() == "stats.xml";
}

// Earlier states of a file, whose sentences would count twice.
bool is_backup(const fs::path& path) {
  const std::string name = path.filename();
  return (name.starts_with('#') && name.ends_with('#')) ||
         is_among(ascii_lower(path.extension().string()), ".bak .backup .old .orig .rej .save .swp .tmp");
}

}  // namespace

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return path != "-" && fs::is_directory(path, ignored);
}

std::vector<std::string> input_files(const Runtime& runtime, const std::string& path) {
  if (!is_folder(path)) return {path};
  std::vector<std::string> files;
  std::vector<std::string> skipped;
  try {
    for (auto entry = fs::recursive_directory_iterator(path); entry != fs::end(entry); ++entry) {
      runtime.stop_if_cancelled();
      if (is_litter(entry->path().filename())) {
        entry.disable_recursion_pending();
      } else if (entry->is_regular_file() && !is_about_the_corpus(entry->path()) && !is_backup(entry->path())) {
        files.push_back(entry->path());
      } else if (entry->is_symlink() || !entry->is_directory()) {
        skipped.push_back(entry->path().lexically_relative(path));
      }
    }
  } catch (const fs::filesystem_error& error) {
    fail(Fault::input, "cannot read all of the folder {}: {}. Check its permissions.", path,
         error.code().message());
  }
  std::sort(skipped.begin(), skipped.end());
  if (!skipped.empty()) runtime.note(fmt::format("{}: left out {}.", path, join(skipped, ", ")));
  if (files.empty()) fail(Fault::input, "the folder {} has no files to read. Check the path.", path);
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace cotag

#include "engine/formats/stream/folder.hpp"

#include <filesystem>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"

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
  const std::string name = path.filename().string();
  return (name.starts_with('#') && name.ends_with('#')) ||
         is_among(ascii_lower(path.extension().string()), ".bak .backup .old .orig .rej .save .swp .tmp");
}

// The settings of annotation tools, and the recordings that their files refer to.
bool is_of_a_tool(const fs::path& path) {
  return is_among(ascii_lower(path.extension().string()),
                  ".pfs .pfsx .typ .prj .lng .wav .mp3 .flac .ogg .m4a .mp4 .mpg .mov .avi") ||
         is_among(path.filename().string(), "annotation.conf visual.conf tools.conf kb_shortcuts.conf");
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
  for (std::vector<std::string> inner{""}; !inner.empty();) {
    const std::string folder = std::move(inner.back());
    inner.pop_back();
    std::error_code error;
    for (const std::string& name : list_folder(path_in(path, folder), error)) {
      runtime.stop_if_cancelled();
      if (is_litter(name)) continue;
      const std::string relative = path_in(folder, name);
      const std::string entry = path_in(path, relative);
      const fs::file_status status = fs::status(entry, error);
      if (!fs::status_known(status)) break;
      if (fs::is_regular_file(status) && !is_about_the_corpus(entry) && !is_backup(entry) &&
          !is_of_a_tool(entry)) {
        // brat's text is read with its spans.
        if (!name.ends_with(".txt") || brat_partner(entry).empty()) files.push_back(entry);
      } else {
        (fs::is_directory(status) && !os::is_link(entry) ? inner : skipped).push_back(relative);
      }
      error.clear();
    }
    if (error)
      fail(Fault::input, "cannot read all of the folder {}: {}. Check its permissions.", path, error.message());
  }
  std::ranges::sort(skipped);
  if (!skipped.empty()) runtime.note(fmt::format("{}: left out {}.", path, join(skipped, ", ")));
  if (files.empty()) fail(Fault::input, "the folder {} has no files to read. Check the path.", path);
  std::ranges::sort(files);
  return files;
}

std::string brat_partner(const std::string& path) {
  if (!path.ends_with(".ann") && !path.ends_with(".txt")) return "";
  const std::string partner = path.substr(0, path.rfind('.')) + (path.ends_with(".ann") ? ".txt" : ".ann");
  std::error_code ignored;
  return fs::is_regular_file(partner, ignored) ? partner : "";
}

}  // namespace cotag

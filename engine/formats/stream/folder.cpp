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

// Schemas, the settings of annotation tools, and the recordings that their files refer to.
bool is_of_a_tool(const fs::path& path) {
  return is_among(ascii_lower(path.extension().string()),
                  ".rng .rnc .xsd .dtd .xsl .css .pfs .pfsx .typ .prj .lng .wav .mp3 .flac .ogg .m4a .mp4 .mpg "
                  ".mov .avi") ||
         is_among(path.filename().string(), "annotation.conf visual.conf tools.conf kb_shortcuts.conf");
}

}  // namespace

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
      // In a folder that may be listed and not entered, nothing seems to be there.
      if (!path_exists(entry) && !fs::status_known(fs::status(entry, error))) break;
      if (is_file(entry) && !is_about_the_corpus(entry) && !is_backup(entry) && !is_of_a_tool(entry)) {
        // brat's text is read with its spans.
        if (!name.ends_with(".txt") || brat_partner(entry).empty()) files.push_back(entry);
      } else {
        (is_folder(entry) && !os::is_link(entry) ? inner : skipped).push_back(relative);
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

std::string name_in_folder(const std::string& file, const std::string& folder) {
  return file.substr(path_in(folder, "").size());
}

std::string without_compression(std::string path) {
  while (has(path, '.') && is_among(ascii_lower(path.substr(path.rfind('.') + 1)), "gz bz2 xz zst"))
    path.resize(path.rfind('.'));
  return path;
}

std::string extension_of(const std::string& path) {
  const std::string name = ascii_lower(last_name_of(without_compression(path)));
  return has(name, '.') ? name.substr(name.rfind('.') + 1) : "";
}

std::string brat_partner(const std::string& path) {
  if (!path.ends_with(".ann") && !path.ends_with(".txt")) return "";
  const std::string partner = path.substr(0, path.rfind('.')) + (path.ends_with(".ann") ? ".txt" : ".ann");
  return is_file(partner) ? partner : "";
}

}  // namespace cotag

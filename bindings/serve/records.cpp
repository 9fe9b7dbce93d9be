#include "records.hpp"

#include <cotag/cotag.hpp>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <system_error>
#include <utility>

#include "os/system.hpp"

namespace serve {
namespace {

[[noreturn]] void fail_to_write(const std::string& path) {
  throw cotag::Error(COTAG_ERROR_SYSTEM,
                     "cannot write " + path + ". Check that its folder may be written, and the disk has room.");
}

}  // namespace

std::string bytes_of_file(const std::string& path) {
  std::error_code error;
  if (!std::filesystem::exists(path, error)) return "";
  const std::ifstream file(std::filesystem::path(path), std::ios::binary);
  if (!file || std::filesystem::is_directory(path, error))
    throw cotag::Error(COTAG_ERROR_INPUT, "cannot read " + path + ". Check that it is a file of yours.");
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

void replace_file(const std::string& path, std::string_view bytes) {
  const std::string draft = path + ".new";
  std::error_code error;
  std::filesystem::remove(draft, error);
  if (!os::append_durably(draft, bytes)) fail_to_write(path);
  std::filesystem::rename(draft, path, error);
  if (error) fail_to_write(path);
}

Records::Records(std::string path) : path_(std::move(path)) {
  const std::string bytes = bytes_of_file(path_);
  // A last line without its end was never reported as saved.
  for (size_t at = 0, number = 1, end = 0; (end = bytes.find('\n', at)) != std::string::npos;
       at = end + 1, ++number) {
    const std::string_view line = std::string_view(bytes).substr(at, end - at);
    if (line.empty() || line == "\r") continue;
    const Json changes = Json::parse(line, nullptr, false);
    if (!changes.is_object())
      throw cotag::Error(COTAG_ERROR_INPUT,
                         path_ + ":" + std::to_string(number) +
                             ": this line is damaged. Put back a copy of the file, or remove the line.");
    for (const auto& item : changes.items())
      item.value().is_null() ? void(values_.erase(item.key()))
                             : void(values_[item.key()] = item.value().dump());
  }
  std::string standing;
  for (const auto& [key, value] : values_)
    standing.append("{").append(Json(key).dump()).append(":").append(value).append("}\n");
  if (standing != bytes) replace_file(path_, standing);
}

Json Records::get(const std::string& key) const {
  std::string text = "null";
  if (const std::lock_guard lock(reading_); values_.contains(key)) text = values_.at(key);
  return Json::parse(text);
}

std::vector<std::string> Records::keys(const std::string& prefix) const {
  const std::lock_guard lock(reading_);
  std::vector<std::string> found;
  for (auto each = values_.lower_bound(prefix); each != values_.end() && each->first.starts_with(prefix);
       ++each)
    found.push_back(each->first);
  return found;
}

void Records::put(const std::map<std::string, Json>& changes) {
  if (changes.empty()) return;
  const std::lock_guard turn(writing_);
  if (!os::append_durably(path_, Json(changes).dump() + "\n")) fail_to_write(path_);
  for (const auto& [key, value] : changes) {
    std::string text = value.dump();
    const std::lock_guard lock(reading_);
    value.is_null() ? void(values_.erase(key)) : void(values_[key] = std::move(text));
  }
}

}  // namespace serve

#include "engine/core/base/output.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>
#include <system_error>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/os/process.hpp"

namespace cotag {
namespace {

namespace fs = std::filesystem;

bool same_file(const std::string& path, const std::string& input) {
  const std::optional<os::Identity> ours = os::identity_of(path == "-" ? os::standard_output : path);
  const std::optional<os::Identity> theirs = os::identity_of(input == "-" ? os::standard_input : input);
  if (!ours || !theirs || ours->kind != os::Identity::Kind::file) return false;
  if (theirs->kind != os::Identity::Kind::folder) return ours == theirs;
  return resolved_path(path == "-" ? os::standard_output : path).starts_with(resolved_path(input) + "/");
}

}  // namespace

std::string path_in(const std::string& folder, std::string_view name) {
  return fmt::format("{}{}{}", folder, folder.empty() || os::ends_with_separator(folder) ? "" : "/", name);
}

std::string parent_of(const std::string& path) { return fs::path(path).parent_path().string(); }

std::string last_name_of(const std::string& path) { return fs::path(path).filename().string(); }

bool path_exists(const std::string& path) { return os::identity_of(path).has_value(); }

bool is_file(const std::string& path) {
  const auto identity = os::identity_of(path);
  return identity && identity->kind == os::Identity::Kind::file;
}

bool is_folder(const std::string& path) {
  const auto identity = path == "-" ? std::nullopt : os::identity_of(path);
  return identity && identity->kind == os::Identity::Kind::folder;
}

std::error_code make_folders(const std::string& path) {
  if (path.empty() || is_folder(path)) return {};
  const std::string parent = parent_of(path);
  std::error_code error = parent == path ? std::error_code() : make_folders(parent);
  if (!error) error = os::make_folder(path);
  return is_folder(path) ? std::error_code() : error;
}

void remove_all(const std::string& path) {
  if (std::error_code ignored; is_folder(path) && !os::is_link(path)) {
    for (const std::string& name : os::names_in(path, ignored)) remove_all(path_in(path, name));
  }
  os::remove(path);
}

std::vector<std::string> list_folder(const std::string& path, std::error_code& error) {
  std::vector<std::string> names = os::names_in(path, error);
  std::ranges::sort(names);
  return names;
}

os::Glance glance_at(const Runtime& runtime) {
  return [&runtime] { runtime.stop_if_cancelled(); };
}

Output::Output(Runtime runtime, std::string path) : runtime_(std::move(runtime)), path_(std::move(path)) {
  std::error_code error;
  // A folder is opened only for the system's word on it.
  if (is_stream(path_) || !fs::path(path_).has_filename() || is_folder(path_)) {
    file_ = os::File::to_stream(path_, glance_at(runtime_), error);
  } else {
    error = open_temporary();
  }
  check(error);
}

std::error_code Output::open_temporary() {
  // Renaming onto a link would replace the link, not the file that the user means.
  destination_ = resolved_path(path_);
  for (int attempt = 0;; ++attempt) {
    temporary_ = path_in(parent_of(destination_), fmt::format(".cotag-{}-{}.part", os::process_id(), attempt));
    std::error_code error;
    file_ = os::File::to_replace(destination_, temporary_, error);
    if (error != std::errc::file_exists) return error;
  }
}

Output::~Output() {
  file_ = {};
  if (!temporary_.empty()) os::remove(temporary_);
}

void Output::check(std::error_code error) const {
  if (!error) return;
  const char* remedy = "Give a file name in a folder that exists and that you may write to.";
  if (os::is_full(error)) remedy = "Free some space, or write elsewhere.";
  if (error == std::errc::broken_pipe) remedy = "The program that was reading it has ended.";
  if (error == std::errc::device_or_resource_busy) remedy = "Close it there, or write elsewhere.";
  fail(Fault::system, "cannot write {}: {}. {}", path_ == "-" ? "standard output" : path_, error.message(),
       remedy);
}

void Output::write(std::string_view bytes) { check(file_.write(bytes, glance_at(runtime_))); }

void Output::commit() {
  if (temporary_.empty()) return;
  // Nothing may fail once the file is in its place.
  const std::string folder = fs::absolute(destination_).parent_path().string();
  check(file_.sync());
  file_ = {};
  check(os::rename(temporary_, destination_));
  temporary_.clear();
  os::sync_folder(folder);
}

void write_file(const Runtime& runtime, const std::string& path, std::string_view bytes) {
  Output output(runtime, path);
  output.write(bytes);
  output.commit();
}

void check_reading(const std::string& name, std::error_code error) {
  if (!error) return;
  fail(Fault::input, "cannot read {}: {}. {}", name, error.message(),
       error == std::errc::device_or_resource_busy ? "Close it there." : "Check the path.");
}

std::string read_file(const Runtime& runtime, const std::string& path) {
  constexpr size_t largest_block = size_t{16} << 20U;
  std::error_code error;
  os::File file = os::File::to_read(path == "-" ? "./-" : path, error);
  check_reading(path, error);
  const size_t room = file.size() + 4096;
  std::string bytes;
  bytes.reserve(room);
  os::map_at_once(bytes.data(), room);
  bytes.resize(room);
  for (size_t filled = 0;;) {
    if (filled == bytes.size()) bytes.resize(filled * 2);
    const size_t got = file.read(bytes.data() + filled, std::min(largest_block, bytes.size() - filled),
                                 glance_at(runtime), error);
    check_reading(path, error);
    filled += got;
    if (got == 0) {
      bytes.resize(filled);
      return bytes;
    }
  }
}

void check_output(const std::string& path, const std::vector<std::string>& inputs) {
  for (const std::string& input : inputs) {
    if (!same_file(path, input)) continue;
    fail(Fault::usage, "the output {} would overwrite the input {}. Write to another file.",
         path == "-" ? "stream" : path, input == "-" ? "stream" : input);
  }
  // Opening a named pipe would wait for its reader, and closing it would end that reader.
  if (os::is_own_stream(path) || !is_stream(path)) const Output trial(Runtime(1), path);
}

}  // namespace cotag

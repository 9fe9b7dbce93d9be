#include "engine/base/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

#include "engine/base/error.hpp"

namespace cotag {
namespace {

namespace fs = std::filesystem;

std::string reason(int code) { return std::generic_category().message(code); }

bool is_special(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

// Renaming onto a link would replace the link, not the file that the user means.
std::string through_links(const std::string& path) {
  std::error_code error;
  const fs::path resolved = fs::weakly_canonical(path, error);
  return error ? path : resolved.string();
}

bool same_file(const std::string& path, const std::string& input) {
  struct stat ours {};
  struct stat theirs {};
  const int found = input == "-" ? fstat(STDIN_FILENO, &theirs) : stat(input.c_str(), &theirs);
  if (found != 0 || stat(path.c_str(), &ours) != 0 || !S_ISREG(ours.st_mode)) return false;
  if (S_ISDIR(theirs.st_mode)) return through_links(path).starts_with(through_links(input) + "/");
  return ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

void sync_folder_of(const std::string& path) {
  const int folder = open(fs::absolute(path).parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

}  // namespace

Output::Output(std::string path) : path_(std::move(path)) {
  std::error_code ignored;
  if (path_ == "-") {
    descriptor_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  } else if (is_special(path_) || path_.empty() || fs::is_directory(path_, ignored)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    destination_ = through_links(path_);
    struct stat old {};
    const bool replaces = stat(destination_.c_str(), &old) == 0;
    if (replaces && access(destination_.c_str(), W_OK) != 0) fail_with_errno();
    for (int attempt = 0; descriptor_ < 0; ++attempt) {
      temporary_ = fs::path(destination_).replace_filename(fmt::format(".cotag-{}-{}.part", getpid(), attempt));
      descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
      if (descriptor_ < 0 && errno != EEXIST) break;
    }
    if (descriptor_ >= 0 && replaces) fchmod(descriptor_, old.st_mode & 0777U);
  }
  if (descriptor_ < 0) fail_with_errno();
}

Output::~Output() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void Output::fail_with_errno() const {
  const int code = errno;
  const char* remedy = "Give a file name in a folder that exists and that you may write to.";
  if (code == ENOSPC || code == EDQUOT || code == EFBIG) remedy = "Free some space, or write elsewhere.";
  if (code == EPIPE) remedy = "The program that was reading it has ended.";
  fail(Fault::system, "cannot write {}: {}. {}", path_ == "-" ? "standard output" : path_, reason(code),
       remedy);
}

void Output::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail_with_errno();
    if (written > 0) bytes.remove_prefix(static_cast<size_t>(written));
  }
}

void Output::commit() {
  if (temporary_.empty()) return;
  if (fsync(descriptor_) != 0 || rename(temporary_.c_str(), destination_.c_str()) != 0) fail_with_errno();
  temporary_.clear();
  sync_folder_of(destination_);
}

void write_file(const std::string& path, std::string_view bytes) {
  Output output(path);
  output.write(bytes);
  output.commit();
}

std::string read_file(const std::string& path) {
  struct File {
    int descriptor;
    ~File() {
      if (descriptor >= 0) close(descriptor);
    }
  } const file{open(path.c_str(), O_RDONLY | O_CLOEXEC)};
  const auto refuse = [&] { fail(Fault::input, "cannot read {}: {}. Check the path.", path, reason(errno)); };
  struct stat status {};
  if (file.descriptor < 0 || fstat(file.descriptor, &status) != 0) refuse();
  std::string bytes(static_cast<size_t>(status.st_size) + 4096, '\0');
  for (size_t filled = 0;;) {
    if (filled == bytes.size()) bytes.resize(filled * 2);
    const ssize_t got = read(file.descriptor, bytes.data() + filled, bytes.size() - filled);
    if (got < 0 && errno != EINTR) refuse();
    if (got > 0) filled += static_cast<size_t>(got);
    if (got == 0) {
      bytes.resize(filled);
      return bytes;
    }
  }
}

void check_output(const std::string& path, const std::vector<std::string>& inputs) {
  const std::string written = path == "-" ? "/dev/stdout" : path;
  for (const std::string& input : inputs) {
    if (!same_file(written, input)) continue;
    fail(Fault::usage, "the output {} would overwrite the input {}. Write to another file.",
         path == "-" ? "stream" : path, input == "-" ? "stream" : input);
  }
  // Opening a named pipe would wait for its reader, and closing it would end that reader.
  if (!is_special(path)) const Output trial(path);
}

}  // namespace cotag

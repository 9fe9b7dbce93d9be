#include "engine/base/output.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <filesystem>
#include <memory>
#include <system_error>

#include "engine/base/error.hpp"
#include "engine/base/strings.hpp"

namespace cotag {
namespace {

namespace fs = std::filesystem;

std::string reason(int code) { return std::generic_category().message(code); }

// How long a wait goes without looking for a cancel, whose signal may have gone to another thread.
constexpr int glance_milliseconds = 100;
constexpr int without_waiting = O_WRONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY;

void wait_for(const Runtime& runtime, int descriptor, short event) {
  pollfd watched{descriptor, event, 0};
  do {
    runtime.stop_if_cancelled();
  } while (poll(&watched, 1, glance_milliseconds) <= 0);
}

// The descriptor behind "-", /dev/stderr, /dev/fd/N and links to them. Opening such a name anew would lose the
// place in a file that the shell opened to append.
std::optional<int> own_descriptor(const std::string& path) {
  constexpr int most_links = 40;
  if (path == "-") return STDOUT_FILENO;
  std::error_code error;
  fs::path link = fs::absolute(path, error);
  for (int depth = 0; depth < most_links && !error; ++depth) {
    const std::string name = link.filename();
    const auto number =
        name.find_first_not_of("0123456789") == std::string::npos ? parse_number(name) : std::nullopt;
    if (number >= 0 && number <= INT_MAX && resolved_path(link.parent_path()) == resolved_path("/proc/self/fd"))
      return static_cast<int>(*number);
    link = link.parent_path() / fs::read_symlink(link, error);
  }
  return std::nullopt;
}

bool same_file(const std::string& path, const std::string& input) {
  struct stat ours {};
  struct stat theirs {};
  const int found = input == "-" ? fstat(STDIN_FILENO, &theirs) : stat(input.c_str(), &theirs);
  if (found != 0 || stat(path.c_str(), &ours) != 0 || !S_ISREG(ours.st_mode)) return false;
  if (S_ISDIR(theirs.st_mode)) return resolved_path(path).starts_with(resolved_path(input) + "/");
  return ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

}  // namespace

void sync_folder(const std::string& path) {
  const int folder = open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return own_descriptor(path) || fs::is_other(path, ignored);
}

std::string resolved_path(const std::string& path) {
  std::error_code error;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(path, error), error);
  if (error) return path;
  return resolved.has_filename() ? resolved : resolved.parent_path();
}

std::string path_in(const std::string& folder, std::string_view name) {
  return fmt::format("{}{}{}", folder, folder.empty() || folder.ends_with('/') ? "" : "/", name);
}

std::vector<std::string> list_folder(const std::string& path, std::error_code& error) {
  const auto close_folder = [](DIR* opened) { closedir(opened); };
  const std::unique_ptr<DIR, decltype(close_folder)> folder(opendir(path.c_str()), close_folder);
  std::vector<std::string> names;
  while (folder) {
    errno = 0;
    const dirent* const entry = readdir(folder.get());
    if (entry == nullptr) break;
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
  if (errno == ENOMEM) throw std::bad_alloc();
  error.assign(errno, std::generic_category());
  std::sort(names.begin(), names.end());
  return names;
}

Output::Output(Runtime runtime, std::string path) : runtime_(std::move(runtime)), path_(std::move(path)) {
  std::error_code ignored;
  if (const std::optional<int> own = own_descriptor(path_)) {
    borrow(*own);
  } else if (is_stream(path_) || !fs::path(path_).has_filename() || fs::is_directory(path_, ignored)) {
    open_stream();
  } else {
    open_temporary();
  }
  if (descriptor_ < 0) fail_with_errno();
}

// Other programs share the descriptor's mode, so a pipe or a terminal is opened anew to be written without
// waiting.
void Output::borrow(int descriptor) {
  struct stat status {};
  if (fstat(descriptor, &status) != 0) return;
  if ((fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) {
    errno = EBADF;
    return;
  }
  // The master side of a terminal would open as another terminal.
  unsigned number = 0;
  if (S_ISFIFO(status.st_mode) || (isatty(descriptor) != 0 && ioctl(descriptor, TIOCGPTN, &number) != 0))
    descriptor_ = open(fmt::format("/proc/self/fd/{}", descriptor).c_str(), without_waiting);
  if (descriptor_ >= 0) return;
  blocks_ = S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode) || isatty(descriptor) != 0;
  descriptor_ = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
}

void Output::open_stream() {
  std::error_code ignored;
  const bool named_pipe = fs::is_fifo(path_, ignored);
  for (;; poll(nullptr, 0, glance_milliseconds)) {
    descriptor_ = open(path_.c_str(), without_waiting);
    const bool lacks_reader = descriptor_ < 0 && errno == ENXIO && named_pipe;
    if (!lacks_reader) return;
    runtime_.stop_if_cancelled();
  }
}

void Output::open_temporary() {
  // Renaming onto a link would replace the link, not the file that the user means.
  destination_ = resolved_path(path_);
  struct stat old {};
  const bool replaces = stat(destination_.c_str(), &old) == 0;
  if (replaces && access(destination_.c_str(), W_OK) != 0) return;
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    temporary_ =
        path_in(fs::path(destination_).parent_path(), fmt::format(".cotag-{}-{}.part", getpid(), attempt));
    descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0 && errno != EEXIST) return;
  }
  if (replaces) fchmod(descriptor_, old.st_mode & 0777U);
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
    if (blocks_) wait_for(runtime_, descriptor_, POLLOUT);
    const std::string_view block = blocks_ ? bytes.substr(0, PIPE_BUF) : bytes;
    const ssize_t written = ::write(descriptor_, block.data(), block.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<size_t>(written));
    } else if (errno == EAGAIN || errno == EINTR) {
      wait_for(runtime_, descriptor_, POLLOUT);
    } else {
      fail_with_errno();
    }
  }
}

void Output::commit() {
  if (temporary_.empty()) return;
  // Nothing may fail once the file is in its place.
  const std::string folder = fs::absolute(destination_).parent_path();
  if (fsync(descriptor_) != 0 || rename(temporary_.c_str(), destination_.c_str()) != 0) fail_with_errno();
  temporary_.clear();
  sync_folder(folder);
}

void write_file(const Runtime& runtime, const std::string& path, std::string_view bytes) {
  Output output(runtime, path);
  output.write(bytes);
  output.commit();
}

std::string read_file(const Runtime& runtime, const std::string& path) {
  constexpr size_t largest_block = size_t{16} << 20U;
  struct File {
    int descriptor;
    ~File() {
      if (descriptor >= 0) close(descriptor);
    }
  } const file{open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)};
  const auto refuse = [&] { fail(Fault::input, "cannot read {}: {}. Check the path.", path, reason(errno)); };
  struct stat status {};
  if (file.descriptor < 0 || fstat(file.descriptor, &status) != 0) refuse();
  std::string bytes(static_cast<size_t>(status.st_size) + 4096, '\0');
  for (size_t filled = 0;;) {
    if (filled == bytes.size()) bytes.resize(filled * 2);
    wait_for(runtime, file.descriptor, POLLIN);
    const ssize_t got =
        read(file.descriptor, bytes.data() + filled, std::min(largest_block, bytes.size() - filled));
    if (got < 0 && errno != EINTR && errno != EAGAIN) refuse();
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
  if (own_descriptor(path) || !is_stream(path)) const Output trial(Runtime(1), path);
}

}  // namespace cotag

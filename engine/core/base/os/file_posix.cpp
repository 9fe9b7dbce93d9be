#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <filesystem>

#include "engine/core/base/os/file.hpp"
#include "engine/core/base/os/posix.hpp"

namespace cotag::os {
namespace {

// A cancel's signal may go to another thread, and then it does not end a wait.
constexpr int glance_milliseconds = 100;
constexpr int without_waiting = O_WRONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY;

bool comes(int descriptor, short event, int milliseconds) {
  pollfd watched{descriptor, event, 0};
  return poll(&watched, 1, milliseconds) > 0;
}

void wait_for(int descriptor, short event, const Glance& glance) {
  do {
    glance();
  } while (!comes(descriptor, event, glance_milliseconds));
}

// Other programs share a descriptor's mode, so a pipe or a terminal is opened anew to be written without
// waiting. Only Linux can do that.
int reopen([[maybe_unused]] int descriptor, [[maybe_unused]] bool is_pipe) {
#ifdef __linux__
  // The master side of a terminal would open as another terminal.
  unsigned number = 0;
  if (is_pipe || (isatty(descriptor) != 0 && ioctl(descriptor, TIOCGPTN, &number) != 0))
    return open(("/proc/self/fd/" + std::to_string(descriptor)).c_str(), without_waiting);
#endif
  return -1;
}

std::error_code error_unless(bool succeeded) { return succeeded ? std::error_code() : last_error(); }

}  // namespace

struct File::State {
  // The memory comes first, so that running out of it leaves nothing open or made.
  template <class Open>
  static File opened(std::error_code& error, const Open& open_it) {
    File file;
    file.state_ = std::make_unique<State>();
    file.state_->descriptor = open_it(*file.state_);
    error = error_unless(file.state_->descriptor >= 0);
    return file;
  }

  static File opened(const std::string& path, int flags, std::error_code& error) {
    return opened(error, [&](State&) { return open(path.c_str(), flags | O_CLOEXEC, 0666); });
  }

  // Opening its name would lose the place in a file that the shell opened to append.
  int borrow(int own) {
    struct stat status {};
    if (fstat(own, &status) != 0) return -1;
    if ((fcntl(own, F_GETFL) & O_ACCMODE) == O_RDONLY) {
      errno = EBADF;
      return -1;
    }
    if (const int reopened = reopen(own, S_ISFIFO(status.st_mode)); reopened >= 0) return reopened;
    blocks = S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode) || isatty(own) != 0;
    return fcntl(own, F_DUPFD_CLOEXEC, 0);
  }

  ~State() {
    if (descriptor >= 0) close(descriptor);
  }

  int descriptor = -1;
  bool blocks = false;  // whether a large write could wait in the system, out of a cancel's reach
};

File::File() noexcept = default;
File::File(File&&) noexcept = default;
File& File::operator=(File&&) noexcept = default;
File::~File() = default;

File File::to_read(const std::string& path, std::error_code& error) {
  if (path == "-") return State::opened(error, [](State&) { return fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0); });
  return State::opened(path, O_RDONLY | O_NONBLOCK, error);
}

File File::to_update(const std::string& path, std::error_code& error) {
  return State::opened(path, O_RDWR | O_CREAT, error);
}

File File::to_overwrite(const std::string& path, std::error_code& error) {
  return State::opened(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW, error);
}

File File::to_replace(const std::string& replaced, const std::string& path, std::error_code& error) {
  struct stat old {};
  const bool exists = stat(replaced.c_str(), &old) == 0;
  error = error_unless(!exists || access(replaced.c_str(), W_OK) == 0);
  if (error) return {};
  File file = State::opened(path, O_WRONLY | O_CREAT | O_EXCL, error);
  if (exists && !error) fchmod(file.state_->descriptor, old.st_mode & 0777U);
  return file;
}

File File::to_stream(const std::string& path, const Glance& glance, std::error_code& error) {
  if (const std::optional<int> own = own_descriptor(path))
    return State::opened(error, [&](State& state) { return state.borrow(*own); });
  const bool named_pipe = std::filesystem::is_fifo(path, error);
  for (;; poll(nullptr, 0, glance_milliseconds)) {
    File file = State::opened(path, without_waiting, error);
    const bool lacks_reader = named_pipe && error == std::errc::no_such_device_or_address;
    if (!lacks_reader) return file;
    glance();
  }
}

File File::locking_folder(const std::string& path, std::error_code& error) {
  File folder = State::opened(path, O_RDONLY | O_DIRECTORY, error);
  // Some network disks have no locks, and are still of use.
  if (!error && folder.try_lock() == std::errc::operation_would_block)
    error = std::make_error_code(std::errc::operation_would_block);
  return folder;
}

uint64_t File::size() const {
  struct stat status {};
  return fstat(state_->descriptor, &status) == 0 ? static_cast<uint64_t>(status.st_size) : 0;
}

bool File::ready(int milliseconds) { return comes(state_->descriptor, POLLIN, milliseconds); }

size_t File::read(char* bytes, size_t capacity, const Glance& glance, std::error_code& error) {
  for (;;) {
    wait_for(state_->descriptor, POLLIN, glance);
    const ssize_t got = ::read(state_->descriptor, bytes, capacity);
    if (got < 0 && (errno == EINTR || errno == EAGAIN)) continue;
    error = error_unless(got >= 0);
    return static_cast<size_t>(std::max<ssize_t>(got, 0));
  }
}

std::error_code File::write(std::string_view bytes, const Glance& glance) {
  // macOS refuses a write of 2 GB.
  const size_t most = state_->blocks ? PIPE_BUF : size_t{1} << 30U;
  while (!bytes.empty()) {
    if (state_->blocks) wait_for(state_->descriptor, POLLOUT, glance);
    const ssize_t written = ::write(state_->descriptor, bytes.data(), std::min(bytes.size(), most));
    if (written >= 0) {
      bytes.remove_prefix(static_cast<size_t>(written));
    } else if (errno == EAGAIN || errno == EINTR) {
      wait_for(state_->descriptor, POLLOUT, glance);
    } else {
      return last_error();
    }
  }
  return {};
}

std::error_code File::write_at(std::string_view bytes, uint64_t offset) {
  while (!bytes.empty()) {
    const ssize_t written = pwrite(state_->descriptor, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) return last_error();
    bytes.remove_prefix(static_cast<size_t>(written));
    offset += static_cast<size_t>(written);
  }
  return {};
}

std::error_code File::cut_to(uint64_t size) {
  const auto end = static_cast<off_t>(size);
  return error_unless(lseek(state_->descriptor, 0, SEEK_END) == end || ftruncate(state_->descriptor, end) == 0);
}

std::error_code File::sync() {
#ifdef __APPLE__
  // There fsync leaves the bytes in the drive's own cache, but not every disk has the other call.
  return error_unless(fcntl(state_->descriptor, F_FULLFSYNC) == 0 || fsync(state_->descriptor) == 0);
#else
  return error_unless(fsync(state_->descriptor) == 0);
#endif
}

std::error_code File::try_lock() { return error_unless(flock(state_->descriptor, LOCK_EX | LOCK_NB) == 0); }

bool is_full(std::error_code error) {
  return error.value() == ENOSPC || error.value() == EDQUOT || error.value() == EFBIG;
}

}  // namespace cotag::os

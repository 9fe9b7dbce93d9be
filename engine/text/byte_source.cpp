#include "engine/text/byte_source.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "engine/base/error.hpp"

namespace cotag {
namespace {

class FileSource : public ByteSource {
 public:
  FileSource(Runtime runtime, const std::string& path) : runtime_(std::move(runtime)), path_(path) {
    // Without O_NONBLOCK, opening a named pipe waits for its writer and cannot be cancelled.
    descriptor_ = path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                              : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor_ < 0) fail_with_errno();
  }
  ~FileSource() override { close(descriptor_); }
  FileSource(const FileSource&) = delete;
  FileSource& operator=(const FileSource&) = delete;

  size_t read(char* bytes, size_t capacity) override {
    for (;;) {
      runtime_.stop_if_cancelled();
      if (!ready(100)) continue;
      const ssize_t got = ::read(descriptor_, bytes, capacity);
      if (got >= 0) return static_cast<size_t>(got);
      if (errno != EINTR && errno != EAGAIN) fail_with_errno();
    }
  }

  bool ready(int milliseconds) override {
    pollfd watched{descriptor_, POLLIN, 0};
    return poll(&watched, 1, milliseconds) > 0;
  }

 private:
  [[noreturn]] void fail_with_errno() const {
    fail(Fault::input, "cannot read {}: {}. Check the path.", path_ == "-" ? "standard input" : path_,
         std::generic_category().message(errno));
  }

  Runtime runtime_;
  std::string path_;
  int descriptor_ = -1;
};

class MemorySource : public ByteSource {
 public:
  MemorySource(std::string bytes, std::unique_ptr<ByteSource> rest)
      : bytes_(std::move(bytes)), rest_(std::move(rest)) {}

  size_t read(char* bytes, size_t capacity) override {
    if (used_ == bytes_.size()) return rest_ ? rest_->read(bytes, capacity) : 0;
    const size_t count = bytes_.copy(bytes, capacity, used_);
    used_ += count;
    return count;
  }

  bool ready(int milliseconds) override {
    return used_ < bytes_.size() || !rest_ || rest_->ready(milliseconds);
  }

 private:
  std::string bytes_;
  std::unique_ptr<ByteSource> rest_;
  size_t used_ = 0;
};

}  // namespace

std::unique_ptr<ByteSource> open_bytes(const Runtime& runtime, const std::string& path) {
  return std::make_unique<FileSource>(runtime, path);
}

std::unique_ptr<ByteSource> bytes_in_memory(std::string bytes, std::unique_ptr<ByteSource> rest) {
  return std::make_unique<MemorySource>(std::move(bytes), std::move(rest));
}

}  // namespace cotag

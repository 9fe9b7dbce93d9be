#include "engine/formats/bytes/byte_source.hpp"

#include <system_error>
#include <utility>

#include "engine/core/base/output.hpp"

namespace cotag {
namespace {

class FileSource : public ByteSource {
 public:
  FileSource(Runtime runtime, const std::string& path) : runtime_(std::move(runtime)), name_(input_name(path)) {
    std::error_code error;
    file_ = os::File::to_read(path, error);
    check_reading(name_, error);
  }

  size_t read(char* bytes, size_t capacity) override {
    std::error_code error;
    const size_t got = file_.read(bytes, capacity, glance_at(runtime_), error);
    check_reading(name_, error);
    return got;
  }

  bool ready(int milliseconds) override { return file_.ready(milliseconds); }

 private:
  Runtime runtime_;
  std::string name_;
  os::File file_;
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

// Pipes and consoles of Windows. A call on one waits without limit, so it is made on a thread that can be left.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>

#include "engine/core/base/os/file.hpp"

namespace cotag::os {

// Its functions are those of File.
class Stream {
 public:
  // Closes the handle in the end.
  explicit Stream(void* handle);
  ~Stream();
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;

  bool ready(int milliseconds);
  size_t read(char* bytes, size_t capacity, const Glance& glance, std::error_code& error);
  std::error_code write(std::string_view bytes, const Glance& glance);

 private:
  struct Transfer;

  void start(void (Transfer::*work)());
  bool finishes(int milliseconds);

  std::shared_ptr<Transfer> transfer_;
  void* thread_ = nullptr;
  size_t taken_ = 0;       // of the bytes that were read
  std::string unwritten_;  // the start of a character, which a console can only take whole
};

}  // namespace cotag::os

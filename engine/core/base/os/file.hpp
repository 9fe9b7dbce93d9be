// Open files, pipes and terminals. As in all of this folder, paths are UTF-8, each system has a source file of
// its own, and an error compares equal to the std::errc that Linux would give.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>

namespace cotag::os {

// Called every tenth of a second while a call waits for another program. It ends the wait by throwing.
using Glance = std::function<void()>;

class File {
 public:
  // "-" is standard input. It does not wait for a pipe's writer.
  static File to_read(const std::string& path, std::error_code& error);
  // For reading and writing. Makes the file if it is not there.
  static File to_update(const std::string& path, std::error_code& error);
  // Empties the file or makes it, and follows no link.
  static File to_overwrite(const std::string& path, std::error_code& error);
  // Makes a file that must not exist, with the permissions of the one that it is to replace. Refuses if that
  // one may not be written.
  static File to_replace(const std::string& replaced, const std::string& path, std::error_code& error);
  // For a path of which is_stream holds. Waits for a named pipe's reader.
  static File to_stream(const std::string& path, const Glance& glance, std::error_code& error);
  // Keeps other programs from locking the folder while it is open. They get operation_would_block.
  static File locking_folder(const std::string& path, std::error_code& error);

  File() noexcept;
  File(File&& other) noexcept;
  File& operator=(File&& other) noexcept;
  ~File();

  // 0 for a pipe.
  uint64_t size() const;
  // Whether read has something to say, or comes to have within this time.
  bool ready(int milliseconds);
  // Waits for at least one byte. Without an error, 0 is the end.
  size_t read(char* bytes, size_t capacity, const Glance& glance, std::error_code& error);
  [[nodiscard]] std::error_code write(std::string_view bytes, const Glance& glance);
  [[nodiscard]] std::error_code write_at(std::string_view bytes, uint64_t offset);
  [[nodiscard]] std::error_code cut_to(uint64_t size);
  // Waits until what was written is on the disk.
  [[nodiscard]] std::error_code sync();
  // Gives operation_would_block while another File has the lock. The system frees it when a process ends.
  [[nodiscard]] std::error_code try_lock();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// Whether writing failed for want of space.
bool is_full(std::error_code error);

}  // namespace cotag::os

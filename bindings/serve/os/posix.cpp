#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cerrno>
#include <tuple>

#include "system.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace serve::os {

bool append_durably(const std::string& path, std::string_view bytes) {
  const int file = open(path.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
  if (file < 0) return false;
  const off_t before = lseek(file, 0, SEEK_END);
  while (!bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written < 0 && errno == EINTR) continue;
    if (written <= 0) break;
    bytes.remove_prefix(static_cast<size_t>(written));
  }
  const bool is_done = bytes.empty() && fsync(file) == 0;
  if (!is_done) std::ignore = ftruncate(file, before);
  close(file);
  return is_done;
}

// Only on Linux does this reach one thread, and those that it starts, in place of the whole program.
void give_way() {
#ifdef __linux__
  setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + 5);
#endif
}

// glibc gives each thread a heap of its own. A tagger goes from thread to thread, so each heap would come to
// keep all the room that a tagger ever had.
void return_freed_memory() {
#ifdef __GLIBC__
  constexpr int large = 128 << 10;
  mallopt(M_MMAP_THRESHOLD, large);
  mallopt(M_TRIM_THRESHOLD, 2 * large);
  mallopt(M_TOP_PAD, large);
#endif
}

}  // namespace serve::os

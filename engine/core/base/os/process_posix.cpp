#include <dlfcn.h>
#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <thread>

#include "engine/core/base/os/path.hpp"
#include "engine/core/base/os/process.hpp"

namespace cotag::os {

uint64_t process_id() { return static_cast<uint64_t>(getpid()); }

void map_at_once([[maybe_unused]] char* bytes, [[maybe_unused]] size_t size) {
#ifdef MADV_POPULATE_WRITE
  const size_t into_page = reinterpret_cast<uintptr_t>(bytes) % static_cast<size_t>(getpagesize());
  madvise(bytes - into_page, size + into_page, MADV_POPULATE_WRITE);
#endif
}

uint32_t usable_cores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return static_cast<uint32_t>(CPU_COUNT(&cores));
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

std::string environment_variable(const char* name) {
#ifdef __linux__
  const char* const value = secure_getenv(name);
#else
  const char* const value = issetugid() != 0 ? nullptr : std::getenv(name);
#endif
  return value == nullptr ? "" : value;
}

char list_separator() { return ':'; }

std::string own_path() {
  Dl_info found{};
  if (dladdr(reinterpret_cast<const void*>(&own_path), &found) == 0 || found.dli_fname == nullptr) return "";
  return resolved_path(found.dli_fname);
}

// On macOS, CMake names a module .so and other tools name it .dylib.
bool is_library_name(std::string_view name) {
#ifdef __APPLE__
  if (name.ends_with(".dylib")) return true;
#endif
  return name.ends_with(".so") && name != ".so";
}

std::shared_ptr<void> load_library(const std::string& path, std::string& reason) {
  void* const library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library != nullptr) return {library, dlclose};
  const char* const message = dlerror();
  reason = message == nullptr ? "the system gives no reason" : message;
  return nullptr;
}

void* find_symbol(void* library, const char* name) { return dlsym(library, name); }

}  // namespace cotag::os

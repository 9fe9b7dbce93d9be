// The host's services, and the barrier that keeps exceptions inside a plugin.
#pragma once

#include <cotag/plugin.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <new>
#include <string>

namespace cotag::sdk {

// Unwinds a call that the host already knows has failed or is cancelled.
struct Stopped {};

// The reason that the host reports as COTAG_ERROR_MEMORY, and not as a fault of the plugin.
inline constexpr const char* out_of_memory = "out of memory";

inline void check(int status) {
  if (status != 0) throw Stopped{};
}

template <class Body>
int guard(const cotag_host* host, Body&& body) noexcept {
  try {
    body();
    return 0;
  } catch (const Stopped&) {
    return 1;
  } catch (const std::bad_alloc&) {
    host->fail(host, out_of_memory);
  } catch (const std::exception& error) {
    host->fail(host, error.what());
  } catch (...) {
    host->fail(host, "unknown exception");
  }
  return 1;
}

class Host {
 public:
  Host(const cotag_host* raw) : raw_(raw) {}

  const cotag_host* raw() const { return raw_; }
  uint32_t threads() const { return raw_->threads; }
  void log(int level, const std::string& message) const { raw_->log(raw_, level, message.c_str()); }
  void progress(const char* what, uint64_t done, uint64_t total) const {
    raw_->progress(raw_, what, done, total);
  }
  void stop_if_cancelled() const { check(raw_->cancelled(raw_)); }

  // body(index, worker)
  template <class Body>
  void parallel_for(size_t count, const Body& body) const {
    struct Work {
      const cotag_host* host;
      const Body* body;
    } work{raw_, &body};
    const auto run = [](void* data, size_t index, uint32_t worker) {
      const auto* job = static_cast<const Work*>(data);
      return guard(job->host, [&] { (*job->body)(index, worker); });
    };
    check(raw_->parallel_for(raw_, count, run, &work));
  }

  // body(begin, end, worker). The blocks do not depend on the thread count.
  template <class Body>
  void parallel_blocks(size_t count, size_t block, const Body& body) const {
    parallel_for((count + block - 1) / block, [&](size_t index, uint32_t worker) {
      body(static_cast<uint32_t>(index * block), static_cast<uint32_t>(std::min(count, (index + 1) * block)),
           worker);
    });
  }

 private:
  const cotag_host* raw_;
};

}  // namespace cotag::sdk

// What long work needs from its caller: threads, a log, progress and a way to be cancelled.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <string>

namespace cotag {

enum class Level { detail, note, warning };

// Copies share their listeners and their cancel flag.
class Runtime {
 public:
  using LogListener = std::function<void(Level, const std::string&)>;
  using ProgressListener = std::function<void(const std::string& what, uint64_t done, uint64_t total)>;

  // 0 is every core that the process may use.
  explicit Runtime(uint32_t threads = 0);

  uint32_t threads() const { return threads_; }
  Runtime with_threads(uint32_t threads) const;
  // For work inside other work, whose notes and progress would only be noise.
  Runtime silent() const;
  // For saving what is done, after a cancel.
  Runtime uncancellable() const;

  void on_log(LogListener listener);
  void on_progress(ProgressListener listener);
  void log(Level level, const std::string& message) const;
  void note(const std::string& message) const { log(Level::note, message); }
  void warn(const std::string& message) const { log(Level::warning, message); }
  void progress(const std::string& what, uint64_t done, uint64_t total) const;

  // Safe in a signal handler.
  void set_cancelled(bool cancelled) const { shared_->cancelled = cancelled; }
  bool cancelled() const { return cancellable_ && shared_->cancelled; }
  void stop_if_cancelled() const;

  // Runs body(index, worker) on threads that end with the call, so a later fork() is safe. Inside another
  // parallel_for it runs on the calling thread. Rethrows the exception of the lowest index.
  void parallel_for(size_t count, const std::function<void(size_t, uint32_t)>& body) const;

 private:
  struct Shared {
    std::atomic<bool> cancelled = false;
    std::mutex listening;
    LogListener log;
    ProgressListener progress;
  };

  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
  uint32_t threads_;
  bool silent_ = false;
  bool cancellable_ = true;
};

}  // namespace cotag

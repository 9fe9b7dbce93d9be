#include "engine/core/base/runtime.hpp"

#include <algorithm>
#include <system_error>
#include <thread>
#include <vector>

#include "engine/core/base/error.hpp"
#include "engine/core/base/os/process.hpp"

namespace cotag {
namespace {

thread_local bool inside_parallel_for = false;

}  // namespace

Runtime::Runtime(uint32_t threads) : threads_(threads == 0 ? os::usable_cores() : threads) {}

Runtime Runtime::with_threads(uint32_t threads) const {
  Runtime copy = *this;
  copy.threads_ = threads == 0 ? os::usable_cores() : threads;
  return copy;
}

Runtime Runtime::silent() const {
  Runtime copy = *this;
  copy.silent_ = true;
  return copy;
}

Runtime Runtime::uncancellable() const {
  Runtime copy = *this;
  copy.cancellable_ = false;
  return copy;
}

void Runtime::on_log(LogListener listener) {
  const std::lock_guard lock(shared_->listening);
  shared_->log = std::move(listener);
}

void Runtime::on_progress(ProgressListener listener) {
  const std::lock_guard lock(shared_->listening);
  shared_->progress = std::move(listener);
}

void Runtime::log(Level level, const std::string& message) const {
  if (silent_) return;
  const std::lock_guard lock(shared_->listening);
  if (shared_->log) shared_->log(level, message);
}

void Runtime::progress(const std::string& what, uint64_t done, uint64_t total) const {
  if (silent_) return;
  const std::lock_guard lock(shared_->listening);
  if (shared_->progress) shared_->progress(what, done, total);
}

void Runtime::stop_if_cancelled() const {
  if (cancelled()) fail(Fault::cancelled, "interrupted");
}

void Runtime::parallel_for(size_t count, const std::function<void(size_t, uint32_t)>& body) const {
  const auto workers = static_cast<uint32_t>(std::min<size_t>(inside_parallel_for ? 1 : threads_, count));
  if (workers <= 1) {
    for (size_t index = 0; index < count; ++index) {
      stop_if_cancelled();
      body(index, 0);
    }
    return;
  }

  std::atomic<size_t> next = 0;
  std::mutex failing;
  std::exception_ptr failure;
  size_t failed_index = count;
  const auto work = [&](uint32_t worker) {
    inside_parallel_for = true;
    for (size_t index = next++; index < count; index = next++) {
      try {
        stop_if_cancelled();
        body(index, worker);
      } catch (...) {
        next = count;
        const std::lock_guard lock(failing);
        if (index < failed_index) failure = std::current_exception();
        failed_index = std::min(failed_index, index);
      }
    }
    inside_parallel_for = false;
  };
  {
    std::vector<std::jthread> helpers;
    helpers.reserve(workers);
    for (uint32_t worker = 1; worker < workers; ++worker) {
      try {
        helpers.emplace_back(work, worker);
      } catch (const std::system_error&) {
        break;  // The threads that did start take the rest.
      }
    }
    work(0);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace cotag

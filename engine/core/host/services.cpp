#include "engine/core/host/services.hpp"

#include <algorithm>
#include <cotag/sdk/host.hpp>

#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

struct BodyFailed {};

std::string or_empty(const char* text) { return text == nullptr ? "" : text; }

}  // namespace

Services::Services(Runtime runtime, const Plugin& plugin) : runtime_(std::move(runtime)), plugin_(plugin) {
  host_ = {.size = sizeof host_,
           .state = this,
           .threads = runtime_.threads(),
           .parallel_for = parallel_for,
           .log =
               [](const cotag_host* host, int level, const char* message) {
                 const auto known =
                     static_cast<Level>(std::clamp<int>(level, COTAG_LOG_DETAIL, COTAG_LOG_WARNING));
                 of(host).barrier(
                     [&] { of(host).runtime_.log(known, of(host).plugin_.name() + ": " + or_empty(message)); });
               },
           .progress =
               [](const cotag_host* host, const char* what, uint64_t done, uint64_t total) {
                 of(host).barrier([&] { of(host).runtime_.progress(or_empty(what), done, total); });
               },
           .cancelled = [](const cotag_host* host) { return of(host).runtime_.cancelled() ? 1 : 0; },
           .fail = record_failure,
           .char_properties = char_properties,
           .char_lower = char_lower};
}

void Services::keep_exception() noexcept {
  try {
    throw;
  } catch (const BodyFailed&) {
    // The plugin has given its own reason.
  } catch (...) {
    const std::lock_guard lock(failing_);
    if (!exception_) exception_ = std::current_exception();
  }
}

int Services::parallel_for(const cotag_host* host, size_t count, int (*body)(void*, size_t, uint32_t),
                           void* data) {
  return of(host).barrier([&] {
    of(host).runtime_.parallel_for(count, [&](size_t index, uint32_t worker) {
      if (body(data, index, worker) != 0) throw BodyFailed{};
    });
  });
}

void Services::record_failure(const cotag_host* host, const char* message) {
  of(host).barrier([&] {
    const std::lock_guard lock(of(host).failing_);
    if (of(host).message_.empty()) of(host).message_ = or_empty(message);
  });
}

void Services::check(int status, Fault fault) const {
  if (status == 0) return;
  runtime_.stop_if_cancelled();
  if (exception_) std::rethrow_exception(exception_);
  if (message_ == sdk::out_of_memory) throw std::bad_alloc();
  fail(fault, "the {} '{}' failed: {}", plugin_.kind(), plugin_.name(),
       message_.empty() ? "it gave no reason" : message_);
}

}  // namespace cotag

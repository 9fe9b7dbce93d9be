// Runs a few calls again and again, and fails their first allocation, then their second, and so on to the last.
#pragma once

#include <cotag/cotag.h>
#include <doctest/doctest.h>
#include <unistd.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <tuple>
#include <type_traits>

#include "heap.hpp"

// A handle that a call fills.
template <class Object, void (*Destroy)(Object*)>
struct Owned {
  Owned() = default;
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { Destroy(pointer); }
  operator Object*() const { return pointer; }
  Object** out() { return &pointer; }

  Object* pointer = nullptr;
};

// What a trial does once a call has failed.
enum class Then {
  retry,  // the same call again, and all that follow, must give what they give without a failure
  stop,   // for long calls that change no object: the next trial finds the same objects
};

class Trial {
 public:
  struct Stopped {};

  explicit Trial(Then then) : then_(then) {}

  // Calls a function of the API, and supplies its last argument.
  template <class Function, class... Arguments>
  void call(Function function, Arguments... arguments) {
    const std::string before = state ? state() : "";
    cotag_error* error = nullptr;
    heap::watch();
    cotag_status status = function(arguments..., &error);
    heap::unwatch();
    if (const int64_t failures = heap::take_failures(); failures > 0) {
      failures_ = failures;
      // A sort may do without the buffer that it asked for.
      if (status != COTAG_OK) {
        check_failure(status, error);
        expect((is_cleared(arguments) && ...), "an output is not NULL");
        expect(!state || state() == before, "the failed call changed its object");
        if (then_ == Then::stop) throw Stopped{};
        status = function(arguments..., &error);
      }
    }
    if (status != COTAG_OK)
      FAIL("a call with enough memory failed: " << doctest::String(cotag_error_message(error)));
  }

  int64_t failures() const { return failures_; }

  // Describes what a failed call must leave as it was.
  std::function<std::string()> state;

 private:
  static void expect(bool holds, const char* fault) {
    if (!holds) FAIL(doctest::String(fault));
  }

  static void check_failure(cotag_status status, cotag_error* error) {
    const std::string message = cotag_error_message(error);
    if (status != COTAG_ERROR_MEMORY || cotag_error_status(error) != status ||
        !message.starts_with("out of memory"))
      FAIL("status " << status << ": " << doctest::String(message.c_str()));
    cotag_error_destroy(error);
  }

  template <class Argument>
  static bool is_cleared(Argument argument) {
    if constexpr (std::is_pointer_v<Argument> && std::is_pointer_v<std::remove_pointer_t<Argument>> &&
                  !std::is_convertible_v<Argument, const char* const*>) {
      return argument == nullptr || *argument == nullptr;
    } else {
      return true;
    }
  }

  Then then_;
  int64_t failures_ = 0;
};

inline int first_free_descriptor() {
  const int descriptor = dup(STDERR_FILENO);
  close(descriptor);
  return descriptor;
}

// `run(trial)` makes its calls through the trial, and describes what they gave. A stride above 1 is for calls
// whose smallest run is long.
inline void fail_each_allocation(Then then, const std::function<std::string(Trial&)>& run, int64_t stride = 1) {
  // What is made once for the process is made here, and is no leak.
  heap::plan_failure(INT64_MAX, false);
  Trial undisturbed(then);
  const std::string wanted = run(undisturbed);
  const int descriptor = first_free_descriptor();
  const auto failures_after = [&](int64_t granted, bool lasting) {
    CAPTURE(granted);
    CAPTURE(lasting);
    const int64_t live = heap::live_blocks();
    heap::plan_failure(granted, lasting);
    Trial trial(then);
    try {
      const std::string found = run(trial);
      if (found != wanted) FAIL("the calls gave " << doctest::String(found.substr(0, 400).c_str()));
    } catch (const Trial::Stopped&) {
      // The failure was as it should be.
    }
    trial.state = nullptr;
    if (const int64_t leaked = heap::live_blocks() - live; leaked != 0) FAIL("blocks leaked: " << leaked);
    return trial.failures();
  };
  int64_t granted = 0;
  for (int64_t failures = 0; (failures = failures_after(granted, true)) > 0; granted += stride) {
    // Memory that comes back at once makes a difference only to a call that asks again.
    if (failures > 1) failures_after(granted, false);
  }
  CHECK(first_free_descriptor() == descriptor);
  // Else the library does not use this program's operator new.
  CHECK(granted > 0);
}

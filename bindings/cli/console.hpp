// Notes and progress on standard error: a bar on a terminal, plain lines elsewhere.
#pragma once

#include <cotag/cotag.h>

#include <chrono>
#include <cstdint>
#include <string>

namespace cli {

class Console {
 public:
  // Listens to the context, which it must not outlive.
  Console(cotag_context* context, bool quiet);
  ~Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

 private:
  using Clock = std::chrono::steady_clock;

  void log(cotag_level level, const char* message);
  void progress(const char* what, uint64_t done, uint64_t total);
  void erase_bar();

  cotag_context* context_;
  bool quiet_;
  bool terminal_;
  bool bar_shown_ = false;
  Clock::time_point last_output_ = Clock::now();
};

}  // namespace cli

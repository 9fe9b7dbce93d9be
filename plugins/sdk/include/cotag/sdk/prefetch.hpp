// Tells the processor of a read that is soon to come.
#pragma once

#include <cstddef>

namespace cotag::sdk {

// GCC takes a function that does nothing but __builtin_prefetch for one without effect, and drops the calls to
// it. The empty statement is an effect.
inline void prefetch_line(const void* address) {
  __builtin_prefetch(address);
  __asm__ volatile("");
}

// Every cache line that these bytes may lie in, in a number of steps that does not depend on where they start.
inline void prefetch_bytes(const void* start, size_t count) {
  constexpr size_t line = 64;
  const char* const bytes = static_cast<const char*>(start);
  for (size_t at = 0; at + 1 < count; at += line) prefetch_line(bytes + at);
  prefetch_line(bytes + count - 1);
}

}  // namespace cotag::sdk

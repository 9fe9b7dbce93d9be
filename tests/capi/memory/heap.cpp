#include "heap.hpp"

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <limits>
#include <new>

namespace {

constexpr int64_t never = std::numeric_limits<int64_t>::max();

std::atomic<int64_t> granted_left = never;
std::atomic<int64_t> blocks = 0;
std::atomic<bool> watching = false;
std::atomic<bool> keeps_failing = false;

// Through malloc, where a sanitizer still sees each block.
void* try_allocate(size_t size, std::align_val_t alignment = std::align_val_t{alignof(std::max_align_t)}) {
  if (watching) {
    const int64_t left = granted_left--;
    if (left == 0 || (left < 0 && keeps_failing)) return nullptr;
  }
  void* block = nullptr;
  if (posix_memalign(&block, std::max(sizeof block, static_cast<size_t>(alignment)),
                     std::max<size_t>(size, 1)) != 0)
    return nullptr;
  ++blocks;
  return block;
}

void* or_throw(void* block) {
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void release(void* block) {
  if (block != nullptr) --blocks;
  std::free(block);
}

}  // namespace

void heap::plan_failure(int64_t granted, bool lasting) {
  granted_left = granted;
  keeps_failing = lasting;
}

void heap::watch() { watching = true; }
void heap::unwatch() { watching = false; }

int64_t heap::take_failures() { return granted_left >= 0 ? 0 : -granted_left.exchange(never); }

int64_t heap::live_blocks() { return blocks; }

// Every form, since a sanitizer has its own of each.
#define REPLACE(allocate, free)                                                                          \
  void* operator allocate(size_t size) { return or_throw(try_allocate(size)); }                          \
  void* operator allocate(size_t size, std::align_val_t to) { return or_throw(try_allocate(size, to)); } \
  void* operator allocate(size_t size, const std::nothrow_t&) noexcept { return try_allocate(size); }    \
  void* operator allocate(size_t size, std::align_val_t to, const std::nothrow_t&) noexcept {            \
    return try_allocate(size, to);                                                                       \
  }                                                                                                      \
  void operator free(void* block) noexcept { release(block); }                                           \
  void operator free(void* block, size_t) noexcept { release(block); }                                   \
  void operator free(void* block, std::align_val_t) noexcept { release(block); }                         \
  void operator free(void* block, size_t, std::align_val_t) noexcept { release(block); }

REPLACE(new, delete)
REPLACE(new[], delete[])

// A stream of items that several threads work on, and that is read and written in order.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <exception>
#include <mutex>
#include <utility>
#include <vector>

#include "engine/core/base/runtime.hpp"

namespace cotag {

// The items between reading and writing. A freed slot is the next to serve, so that its buffers do too.
template <class Item>
class InFlight {
 public:
  struct Slot {
    Item item;
    bool present = false;
    bool finished = false;
    std::exception_ptr failure;
  };

  explicit InFlight(size_t most) : slots_(most) {
    for (Slot& slot : slots_) free_.push_back(&slot);
  }

  // The next place in the order. Waits until there is room.
  Slot& begin() {
    std::unique_lock lock(mutex_);
    freed_.wait(lock, [&] { return !free_.empty(); });
    Slot& slot = *queue_.emplace_back(free_.back());
    free_.pop_back();
    slot.present = slot.finished = false;
    return slot;
  }

  // Unless another thread is at it, calls leave(slot) for the finished slots at the front. That must not throw.
  template <class Leave>
  void finish(Slot& slot, const Leave& leave) {
    std::unique_lock lock(mutex_);
    slot.finished = true;
    if (std::exchange(leaving_, true)) return;
    while (!queue_.empty() && queue_.front()->finished) {
      Slot& first = *queue_.front();
      lock.unlock();
      leave(first);
      lock.lock();
      queue_.pop_front();
      free_.push_back(&first);
      freed_.notify_one();
    }
    leaving_ = false;
  }

 private:
  std::vector<Slot> slots_;
  std::vector<Slot*> free_;
  std::deque<Slot*> queue_;
  bool leaving_ = false;
  std::mutex mutex_;
  std::condition_variable freed_;
};

// Each worker reads an item and works on it. It may run ahead of a slower one, since cores differ in speed.
// read(item) is false at the end; work(item, worker) alone runs on several threads at once. What is written
// before a failure, and which failure is thrown, are as on one thread.
template <class Item, class Read, class Work, class Write>
void relay(const Runtime& runtime, uint32_t workers, const Read& read, const Work& work, const Write& write) {
  using Slot = typename InFlight<Item>::Slot;
  InFlight<Item> in_flight(size_t{workers} * 2);
  std::mutex reading;
  std::atomic<bool> ended = false;
  std::exception_ptr first_failure;

  const auto attempt = [&](Slot& slot, const auto& step) {
    try {
      step();
    } catch (...) {
      slot.failure = std::current_exception();
      slot.present = false;
    }
    if (!slot.present) ended = true;
  };
  const auto leave = [&](Slot& slot) {
    if (slot.present && !first_failure) attempt(slot, [&] { write(slot.item); });
    if (!first_failure) first_failure = slot.failure;
  };

  runtime.parallel_for(workers, [&](size_t worker, uint32_t /*thread*/) {
    for (std::unique_lock reader(reading); !ended; reader.lock()) {
      Slot& slot = in_flight.begin();
      if (!ended) attempt(slot, [&] { slot.present = read(slot.item); });
      reader.unlock();
      if (slot.present) attempt(slot, [&] { work(slot.item, worker); });
      in_flight.finish(slot, leave);
    }
  });
  if (first_failure) std::rethrow_exception(first_failure);
}

}  // namespace cotag

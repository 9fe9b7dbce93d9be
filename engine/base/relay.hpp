// A stream of items that several threads work on, and that is read and written in order.
#pragma once

#include <condition_variable>
#include <mutex>

#include "engine/base/runtime.hpp"

namespace cotag {

// Each worker reads an item, works on it, and writes it when its turn comes. read(item) is false at the end;
// work(item, worker) alone runs on several threads at once. What is written before a failure, and which failure
// is thrown, are as on one thread.
template <class Item, class Read, class Work, class Write>
void relay(const Runtime& runtime, uint32_t workers, const Read& read, const Work& work, const Write& write) {
  std::mutex reading;
  size_t items_read = 0;
  std::atomic<bool> ended = false;
  std::mutex writing;
  std::condition_variable turn_passed;
  size_t turn = 0;
  std::exception_ptr first_failure;

  runtime.parallel_for(workers, [&](size_t worker, uint32_t /*thread*/) {
    for (Item item;;) {
      std::unique_lock reader(reading);
      if (ended) return;
      const size_t number = items_read++;
      std::exception_ptr failure;
      bool present = false;
      try {
        present = read(item);
        if (!present) ended = true;
        reader.unlock();
        if (present) work(item, worker);
      } catch (...) {
        failure = std::current_exception();
        ended = true;
        if (reader.owns_lock()) reader.unlock();
      }

      std::unique_lock writer(writing);
      turn_passed.wait(writer, [&] { return turn == number; });
      try {
        if (present && !failure && !first_failure) write(item);
      } catch (...) {
        failure = std::current_exception();
        ended = true;
      }
      if (!first_failure) first_failure = failure;
      ++turn;
      turn_passed.notify_all();
    }
  });
  if (first_failure) std::rethrow_exception(first_failure);
}

}  // namespace cotag

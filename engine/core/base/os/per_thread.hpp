// In place of a thread_local that has a destructor. MinGW's GCC frees such an object before it destroys it.
#pragma once

#include <memory>

namespace cotag::os {

#ifdef _WIN32
// A pointer for each thread, which `destroy` gets when the thread ends.
class ThreadSlot {
 public:
  explicit ThreadSlot(void (*destroy)(void*));
  ~ThreadSlot();
  ThreadSlot(const ThreadSlot&) = delete;
  ThreadSlot& operator=(const ThreadSlot&) = delete;

  void* get() const;
  void set(void* object) const;

 private:
  unsigned long index_;
};
#endif

// The calling thread's one object of this type.
template <class Object>
Object& per_thread() {
#ifdef _WIN32
  static const ThreadSlot slot([](void* object) { delete static_cast<Object*>(object); });
  if (void* const known = slot.get()) return *static_cast<Object*>(known);
  auto object = std::make_unique<Object>();
  slot.set(object.get());
  return *object.release();
#else
  thread_local Object object;
  return object;
#endif
}

}  // namespace cotag::os

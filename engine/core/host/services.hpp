// The services lent to a plugin for one call.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <mutex>
#include <string>

#include "engine/core/base/error.hpp"
#include "engine/core/base/runtime.hpp"
#include "engine/core/corpus/corpus.hpp"
#include "engine/core/host/plugin.hpp"

namespace cotag {

// A corpus as a plugin takes an optional one: null when it is absent or empty.
class OptionalView {
 public:
  explicit OptionalView(const Corpus* corpus) {
    if (corpus != nullptr && !corpus->empty()) view_ = corpus->view().raw();
  }
  const cotag_sentences* raw() const { return view_.sentence_count > 0 ? &view_ : nullptr; }

 private:
  cotag_sentences view_{};
};

class Services {
 public:
  Services(Runtime runtime, const Plugin& plugin);

  const cotag_host* host() const { return &host_; }
  const Runtime& runtime() const { return runtime_; }

  // Turns a plugin's failure into an exception with its message.
  void check(int status, Fault fault = Fault::plugin) const;

  // Runs engine code that the plugin calls back; check() rethrows what it throws.
  template <class Body>
  int barrier(const Body& body) noexcept {
    try {
      body();
      return 0;
    } catch (...) {
      keep_exception();
      return 1;
    }
  }

 private:
  void keep_exception() noexcept;
  static Services& of(const cotag_host* host) { return *static_cast<Services*>(host->state); }
  static int parallel_for(const cotag_host* host, size_t count, int (*body)(void*, size_t, uint32_t),
                          void* data);
  static void record_failure(const cotag_host* host, const char* message);

  Runtime runtime_;
  const Plugin& plugin_;
  cotag_host host_;
  std::mutex failing_;
  std::string message_;
  std::exception_ptr exception_;
};

}  // namespace cotag

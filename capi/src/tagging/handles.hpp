// What stands behind the handles, and the one exception barrier.
#pragma once

#include <cotag/cotag.h>

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/base/error.hpp"
#include "engine/core/model/arguments.hpp"

struct cotag_buffer {
  std::string bytes;
};

struct cotag_options {
  cotag::Arguments arguments;
};

struct cotag_context {
  cotag::Runtime runtime;
  std::shared_ptr<cotag::Registry> registry;
};

struct cotag_corpus {
  // Options keep the corpus as it was, so one that they share is copied before it changes.
  std::shared_ptr<cotag::Corpus> corpus;
  std::vector<std::string> layers;  // that have any value
  std::string tag_layer;            // the one that its tags are; empty for none
};

struct cotag_model {
  std::shared_ptr<const cotag::Model> model;
  std::shared_ptr<const cotag::Tagset> user_tags;
  std::vector<cotag::LayerSpec> layers;  // that it writes, under their titles
};

namespace cotag::capi {

// The status of the exception that is being handled. Stores its error too.
cotag_status report_exception(cotag_error** error) noexcept;

// Takes the body as it is: a std::function would allocate before the `try`.
template <class Body>
cotag_status barrier(cotag_error** error, const Body& body) noexcept {
  try {
    body();
    return COTAG_OK;
  } catch (...) {
    return report_exception(error);
  }
}

template <class Object>
Object& needed(Object* pointer, const char* name) {
  if (pointer == nullptr) fail(Fault::usage, "the argument '{}' is NULL.", name);
  return *pointer;
}

inline std::string needed_text(const char* text, const char* name) { return &needed(text, name); }

inline std::string_view needed_bytes(const void* bytes, size_t size) {
  return {size == 0 ? "" : &needed(static_cast<const char*>(bytes), "bytes"), size};
}

// What messages call bytes that came from no file.
inline constexpr const char* buffer_name = "the buffer";

// Stores the new object that `make` returns, or NULL when it throws.
template <class Object, class Make>
cotag_status produce(Object** out, cotag_error** error, const Make& make) {
  return barrier(error, [&] {
    needed(out, "output") = nullptr;
    *out = make();
  });
}

cotag_model* new_model(Model model);
cotag_corpus* new_corpus(Corpus corpus);
void check_length(size_t count);
// Refuses what could not be a word of a file. `index` counts from 0.
void check_word(std::string_view word, const char* what, size_t index);

}  // namespace cotag::capi

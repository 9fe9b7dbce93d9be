// Handles of the C API that free themselves, and its failures as exceptions.
#pragma once

#include <cotag/cotag.h>

#include <memory>
#include <stdexcept>
#include <string>

namespace cli {

struct Failure : std::runtime_error {
  Failure(cotag_status code, const std::string& message) : std::runtime_error(message), status(code) {}
  cotag_status status;
};

template <class Object>
using Handle = std::unique_ptr<Object, void (*)(Object*)>;

template <class Function, class... Arguments>
void call(Function function, Arguments... arguments) {
  cotag_error* error = nullptr;
  const cotag_status status = function(arguments..., &error);
  const Handle<cotag_error> owned(error, cotag_error_destroy);
  if (status != COTAG_OK) throw Failure(status, cotag_error_message(error));
}

template <class Object, class Function, class... Arguments>
Handle<Object> make(void (*destroy)(Object*), Function function, Arguments... arguments) {
  Object* object = nullptr;
  call(function, arguments..., &object);
  return {object, destroy};
}

}  // namespace cli

// Errors, and the far side of the exception barrier.
#include <system_error>

#include "capi/src/tagging/handles.hpp"

struct cotag_error {
  cotag_status status;
  const char* message;
  std::string storage;
};

namespace cotag::capi {
namespace {

cotag_status status_of(Fault fault) {
  switch (fault) {
    case Fault::input:
      return COTAG_ERROR_INPUT;
    case Fault::usage:
      return COTAG_ERROR_USAGE;
    case Fault::cancelled:
      return COTAG_ERROR_CANCELLED;
    case Fault::system:
      return COTAG_ERROR_SYSTEM;
    case Fault::plugin:
      return COTAG_ERROR_PLUGIN;
  }
  return COTAG_ERROR_INTERNAL;
}

// The one error that needs no memory. It is never changed or freed.
const cotag_error no_memory{COTAG_ERROR_MEMORY, "out of memory. Use a smaller pool, or fewer threads."};

cotag_status report_no_memory(cotag_error** error) noexcept {
  if (error != nullptr) *error = const_cast<cotag_error*>(&no_memory);
  return COTAG_ERROR_MEMORY;
}

cotag_status report(cotag_error** error, cotag_status status, const char* message) noexcept {
  if (error == nullptr) return status;
  try {
    *error = new cotag_error{status, nullptr, message};
    (*error)->message = (*error)->storage.c_str();
    return status;
  } catch (const std::bad_alloc&) {
    return report_no_memory(error);
  }
}

}  // namespace

cotag_status report_exception(cotag_error** error) noexcept {
  try {
    throw;
  } catch (const Error& failure) {
    return report(error, status_of(failure.fault()), failure.what());
  } catch (const std::bad_alloc&) {
    return report_no_memory(error);
  } catch (const std::system_error& failure) {
    return report(error, COTAG_ERROR_SYSTEM, failure.what());
  } catch (const std::exception& failure) {
    return report(error, COTAG_ERROR_INTERNAL, failure.what());
  } catch (...) {
    return report(error, COTAG_ERROR_INTERNAL, "unknown exception");
  }
}

}  // namespace cotag::capi

const char* cotag_error_message(const cotag_error* error) { return error == nullptr ? "" : error->message; }
cotag_status cotag_error_status(const cotag_error* error) {
  return error == nullptr ? COTAG_OK : error->status;
}
void cotag_error_destroy(cotag_error* error) {
  if (error != &cotag::capi::no_memory) delete error;
}

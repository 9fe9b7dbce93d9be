// Errors, results and buffers.
#include <cmath>
#include <mutex>
#include <system_error>

#include "capi/src/handles.hpp"
#include "engine/base/json.hpp"

struct cotag_error {
  cotag_status status;
  std::string message;
};

struct cotag_result {
  cotag::Result result;
  mutable std::once_flag parsing;
  mutable cotag::Json parsed;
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

cotag_status report(cotag_error** error, cotag_status status, const char* message) noexcept {
  try {
    if (error != nullptr) *error = new cotag_error{status, message};
  } catch (const std::bad_alloc&) {
    *error = nullptr;
  }
  return status;
}

const Json* find(const cotag_result* result, const char* pointer) noexcept {
  if (result == nullptr || pointer == nullptr) return nullptr;
  try {
    std::call_once(result->parsing, [&] { result->parsed = Json::parse(result->result.json); });
    return &result->parsed.at(Json::json_pointer(pointer));
  } catch (const std::exception&) {
    return nullptr;
  }
}

}  // namespace

cotag_status barrier(cotag_error** error, const std::function<void()>& body) noexcept {
  try {
    body();
    return COTAG_OK;
  } catch (const Error& failure) {
    return report(error, status_of(failure.fault()), failure.what());
  } catch (const std::bad_alloc&) {
    return report(error, COTAG_ERROR_MEMORY, "out of memory. Use a smaller pool, or fewer threads.");
  } catch (const std::system_error& failure) {
    return report(error, COTAG_ERROR_SYSTEM, failure.what());
  } catch (const std::exception& failure) {
    return report(error, COTAG_ERROR_INTERNAL, failure.what());
  } catch (...) {
    return report(error, COTAG_ERROR_INTERNAL, "unknown exception");
  }
}

cotag_result* new_result(Result result) { return new cotag_result{std::move(result)}; }

}  // namespace cotag::capi

const char* cotag_error_message(const cotag_error* error) {
  return error == nullptr ? "" : error->message.c_str();
}
cotag_status cotag_error_status(const cotag_error* error) {
  return error == nullptr ? COTAG_OK : error->status;
}
void cotag_error_destroy(cotag_error* error) { delete error; }

const char* cotag_result_json(const cotag_result* result) {
  return result == nullptr ? "null" : result->result.json.c_str();
}
const char* cotag_result_text(const cotag_result* result) {
  return result == nullptr ? "" : result->result.text.c_str();
}

double cotag_result_number(const cotag_result* result, const char* pointer) {
  const cotag::Json* found = cotag::capi::find(result, pointer);
  if (found != nullptr && found->is_boolean()) return found->get<bool>() ? 1 : 0;
  return found != nullptr && found->is_number() ? found->get<double>() : std::nan("");
}

const char* cotag_result_string(const cotag_result* result, const char* pointer) {
  const cotag::Json* found = cotag::capi::find(result, pointer);
  return found != nullptr && found->is_string() ? found->get_ref<const std::string&>().c_str() : nullptr;
}

void cotag_result_destroy(cotag_result* result) { delete result; }

const void* cotag_buffer_data(const cotag_buffer* buffer) {
  return buffer == nullptr ? nullptr : buffer->bytes.data();
}
size_t cotag_buffer_size(const cotag_buffer* buffer) { return buffer == nullptr ? 0 : buffer->bytes.size(); }
void cotag_buffer_destroy(cotag_buffer* buffer) { delete buffer; }

// Results and buffers.
#include <charconv>
#include <cmath>

#include "capi/src/requests.hpp"
#include "engine/core/base/json.hpp"

struct cotag_result {
  cotag::Result result;
  // Parsed at once, since the functions that look into it cannot report a lack of memory.
  cotag::Json parsed;
};

namespace cotag::capi {
namespace {

// In a step of a JSON pointer, ~0 stands for ~ and ~1 for /.
bool names_key(std::string_view step, std::string_view key) {
  for (const char byte : key) {
    const std::string_view written = byte == '~' ? "~0" : byte == '/' ? "~1" : std::string_view(&byte, 1);
    if (!step.starts_with(written)) return false;
    step.remove_prefix(written.size());
  }
  return step.empty();
}

const Json* child_at(const Json& parent, std::string_view step) {
  if (const auto* members = parent.get_ptr<const Json::object_t*>()) {
    for (const auto& [key, value] : *members) {
      if (names_key(step, key)) return &value;
    }
  }
  size_t index = 0;
  const auto [end, fault] = std::from_chars(step.data(), step.data() + step.size(), index);
  const bool is_index =
      fault == std::errc() && end == step.data() + step.size() && (step[0] != '0' || step == "0");
  return is_index && parent.is_array() && index < parent.size() ? &parent[index] : nullptr;
}

// The JSON library's own pointers allocate.
const Json* find(const cotag_result* result, const char* pointer) {
  if (result == nullptr || pointer == nullptr) return nullptr;
  const Json* found = &result->parsed;
  for (std::string_view left = pointer; found != nullptr && !left.empty();) {
    if (left[0] != '/') return nullptr;
    const std::string_view step = left.substr(1, left.find('/', 1) - 1);
    found = child_at(*found, step);
    left.remove_prefix(1 + step.size());
  }
  return found;
}

}  // namespace

cotag_result* new_result(Result result) {
  Json parsed = Json::parse(result.json);
  return new cotag_result{std::move(result), std::move(parsed)};
}

}  // namespace cotag::capi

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

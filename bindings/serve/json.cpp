#include "json.hpp"

#include <cotag/cotag.hpp>
#include <cstdint>

namespace serve {
namespace {

// Copying and printing a value go down it by recursion.
bool is_too_deep(std::string_view json) {
  constexpr int deepest = 200;
  int depth = 0;
  bool in_string = false;
  for (size_t at = 0; at < json.size() && depth <= deepest; ++at) {
    const char byte = json[at];
    if (byte == '\\') ++at;
    if (byte == '"') in_string = !in_string;
    if (!in_string) depth += byte == '[' || byte == '{' ? 1 : byte == ']' || byte == '}' ? -1 : 0;
  }
  return depth > deepest;
}

}  // namespace

void reject(const std::string& reason) { throw cotag::Error(COTAG_ERROR_INPUT, reason); }

Json object_from(const std::string& body) {
  if (is_too_deep(body)) reject("The JSON is nested too deeply. Send only what the manual lists.");
  Json json;
  try {
    json = Json::parse(body);
  } catch (const Json::parse_error& failure) {
    reject("The request is not JSON in UTF-8, at byte " + std::to_string(failure.byte) + ". Mend it there.");
  } catch (const Json::out_of_range&) {
    reject("The request has a number that is too large. Leave it out.");
  }
  if (!json.is_object()) reject("The request is no JSON object. Send one, in braces.");
  return json;
}

const Json& member(const Json& object, const char* key) {
  static const Json none;
  const auto found = object.find(key);
  return found == object.end() ? none : *found;
}

const std::string& text_at(const Json& object, const char* key) {
  static const std::string none;
  const Json& value = member(object, key);
  return value.is_string() ? value.get_ref<const std::string&>() : none;
}

std::string id_of(const Json& value, const char* what) {
  if (!value.is_string() && !value.is_number())
    reject(std::string("The request lacks ") + what + ". Send it as the tool does.");
  // In quotes, a string cannot run into the next part of a key.
  return value.dump();
}

// FNV-1a.
std::string digest_of(std::string_view bytes) {
  uint64_t hash = 0xcbf29ce484222325U;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3U;
  std::string digits;
  for (; digits.size() < 16; hash >>= 4U) digits += "0123456789abcdef"[hash & 15U];
  return digits;
}

}  // namespace serve

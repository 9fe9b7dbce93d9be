// JSON from strangers, and refusals.
#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

namespace serve {

using Json = nlohmann::json;

// Throws what the client gets with the status 400.
[[noreturn]] void reject(const std::string& reason);
Json object_from(const std::string& body);
// Null where there is no such member, or no object.
const Json& member(const Json& object, const char* key);
// Empty where that member is no string.
const std::string& text_at(const Json& object, const char* key);
// A number or a string that names something, as text. `what` is its place, for the refusal of anything else.
std::string id_of(const Json& value, const char* what);
// The same on every system.
std::string digest_of(std::string_view bytes);

}  // namespace serve

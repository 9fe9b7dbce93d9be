// JSON whose keys stay in the order written. Slow to compile: include it in source files only.
#pragma once

#include <optional>
#include <string>

#include "engine/core/base/json_memory.hpp"

namespace cotag {

using Json = nlohmann::ordered_json;

// A file name need not be UTF-8.
inline std::string dump(const Json& json, int indent = -1) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

inline Json or_null(const std::optional<double>& figure) { return figure ? Json(*figure) : Json(); }

}  // namespace cotag

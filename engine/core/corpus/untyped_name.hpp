#pragma once

#include <string_view>

namespace cotag {

// The type of the names in a list that gives none.
inline constexpr std::string_view untyped_name = "NAME";

}  // namespace cotag

// Unicode facts from ICU.
#pragma once

#include <cotag/sdk/spelling.hpp>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace cotag {

// COTAG_CHAR_ bits.
uint32_t char_properties(uint32_t code_point);
uint32_t char_lower(uint32_t code_point);
inline sdk::Unicode unicode() { return {char_properties, char_lower}; }
// A text of only such characters is in NFC.
bool is_always_composed(uint32_t code_point);

// The offset of the first byte that is not UTF-8, or npos.
size_t find_invalid_utf8(std::string_view text);

// The text in NFC, or nothing when it already is.
std::optional<std::string> composed_if_different(std::string_view text);

}  // namespace cotag

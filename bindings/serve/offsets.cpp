#include "offsets.hpp"

#include <algorithm>
#include <array>

namespace serve {

Offsets::Offsets(std::string_view text, Unit unit) : size_(text.size()) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return;
  bytes_.reserve(text.size() + 1);
  for (uint32_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if ((byte & 0xC0U) != 0x80) bytes_.push_back(at);
    if (byte >= 0xF0 && unit == Unit::utf16) bytes_.push_back(at);
  }
  bytes_.push_back(static_cast<uint32_t>(text.size()));
}

size_t Offsets::of_byte(size_t byte) const {
  return bytes_.empty() ? byte : static_cast<size_t>(std::ranges::lower_bound(bytes_, byte) - bytes_.begin());
}

std::optional<size_t> Offsets::to_byte(int64_t offset) const {
  const auto place = static_cast<size_t>(offset);
  if (offset < 0 || place > (bytes_.empty() ? size_ : bytes_.size() - 1)) return std::nullopt;
  return bytes_.empty() ? place : bytes_[place];
}

// Unicode's White_Space, and the control characters, which no word may hold.
size_t space_length(std::string_view text) {
  if (text.empty()) return 0;
  const auto first = static_cast<unsigned char>(text[0]);
  if (first < 0x80) return first <= ' ' || first == 0x7F ? 1 : 0;
  if (const std::string_view three = text.substr(0, 3); three >= "\u2000" && three <= "\u200A") return 3;
  constexpr auto others = std::to_array<std::string_view>(
      {"\xC2\x85", "\u00A0", "\u1680", "\u2028", "\u2029", "\u202F", "\u205F", "\u3000"});
  for (const std::string_view space : others) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

}  // namespace serve

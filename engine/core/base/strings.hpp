// Small helpers for parsing values and wording messages.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cotag {

std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
std::string_view trim(std::string_view text);

// The whole text as a finite number, in any locale.
std::optional<double> parse_number(std::string_view text);

// Of UTF-8.
std::u32string code_points(std::string_view text);

size_t edit_distance(std::string_view first, std::string_view second);
size_t edit_distance(std::u32string_view first, std::u32string_view second);

// "Did you mean 'x'?" when one name is close, else "Choose from: x, y, z."
std::string suggest_name(std::string_view wrong, const std::vector<std::string>& names);

// "1 sentence", "12,500 sentences".
std::string counted(uint64_t count, std::string_view noun);
std::string with_commas(uint64_t count);

}  // namespace cotag

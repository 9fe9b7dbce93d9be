// The quotes of CSV, inside which each quote is written twice.
#pragma once

#include <string>
#include <string_view>

namespace cotag {

// In quotes when it has the separator, a quote or a line end.
void append_cell(std::string_view cell, char separator, std::string& out);
// Appends what a cell in quotes stands for.
void append_unquoted(std::string_view cell, std::string& out);

}  // namespace cotag

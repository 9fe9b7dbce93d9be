#include "engine/formats/terms/quoting.hpp"

#include "engine/core/text/characters.hpp"

namespace cotag {

void append_cell(std::string_view cell, char separator, std::string& out) {
  // Other separators are quoted too, for a spreadsheet that splits at several.
  if (!has_any(cell, [separator](char byte) {
        return byte == separator || byte == '"' || byte == ',' || byte == ';' || byte == '\n' || byte == '\r' ||
               byte == '\t';
      })) {
    out += cell;
    return;
  }
  out += '"';
  for (const char byte : cell) out.append(byte == '"' ? 2 : 1, byte);
  out += '"';
}

void append_unquoted(std::string_view cell, std::string& out) {
  for (size_t at = 1; at + 1 < cell.size(); at += cell[at] == '"' ? 2 : 1) out += cell[at];
}

}  // namespace cotag

// How to read an input: what detection found, and what a parser obeys.
#pragma once

#include <vector>

#include "engine/formats/stream/reader.hpp"

namespace cotag {

struct Format;

enum class Quoting {
  none,
  where_needed,  // quotes are taken off only where a spreadsheet would have had to add them
  anywhere,      // as in CSV, where a quoted cell may also span lines
};

struct Dialect {
  char separator = '\t';  // a space stands for any run of blanks
  Quoting quoting = Quoting::none;
  bool merges_separators = false;  // columns were aligned with several tabs
};

struct Layout {
  const Format* format = nullptr;
  std::vector<Reason> reasons;
  Dialect dialect;  // of any format that has cells
};

}  // namespace cotag

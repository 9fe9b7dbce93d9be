// Rows of a table that have more or fewer cells than the others, and so may have their columns shifted.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/formats/table/cells.hpp"
#include "engine/formats/terms/tag_names.hpp"

namespace cotag {

class RowMender {
 public:
  RowMender(const Input& input, const Layout& layout)
      : input_(input), layout_(layout), columns_(layout.columns) {}

  // Puts a word's row right where there is only one way to read it. Refuses one that is plainly shifted, and
  // warns of one that may be. The result lasts until the next call.
  Row mended(Row row, std::string_view line, uint32_t number);
  // For a row that holds running text.
  void check_text(Row row, uint32_t number) const;

 private:
  bool is_usual(std::string_view tag) const;
  bool is_tag(std::string_view cell) const { return is_usual(cell) || is_well_known_tag(cell); }
  bool has_spaced_type(Row row) const;
  void check_wide(Row row, uint32_t number) const;
  void check_short(Row row, uint32_t number) const;
  void report(Row row, uint32_t number, bool certain) const;

  const Input& input_;
  const Layout& layout_;
  const Columns& columns_;
  std::vector<std::string_view> mended_;
  std::string type_;
};

}  // namespace cotag

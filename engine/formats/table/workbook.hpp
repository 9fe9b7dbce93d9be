// Writing an Excel workbook.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "engine/core/base/runtime.hpp"

namespace cotag {

// An .xlsx of one sheet, whose cells are text but for cotag's own numbers.
class Workbook {
 public:
  explicit Workbook(Runtime runtime) : runtime_(std::move(runtime)) {}

  // Whole rows. The first is the header. With `has_numbers`, they are those of cotag's own table.
  void add_csv(std::string_view rows, bool has_numbers);
  std::string packed();

 private:
  Runtime runtime_;
  std::string rows_;
  std::string numeric_;  // for each column, whether it is
  uint32_t count_ = 0;
  bool has_warned_ = false;
};

}  // namespace cotag

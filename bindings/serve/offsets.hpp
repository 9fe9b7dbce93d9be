// Between the bytes of a text in UTF-8 and the offsets of a tool.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace serve {

class Offsets {
 public:
  enum class Unit { code_points, utf16 };

  Offsets(std::string_view text, Unit unit);

  size_t of_byte(size_t byte) const;
  // Nothing for an offset outside the text. One inside a pair of surrogates is the start of the pair.
  std::optional<size_t> to_byte(int64_t offset) const;

 private:
  size_t size_;
  std::vector<uint32_t> bytes_;  // for each offset; none where they are the same
};

// In bytes, of the white space character that the text starts with, or 0.
size_t space_length(std::string_view text);

}  // namespace serve

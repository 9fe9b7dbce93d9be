// ICU's conversion between a named encoding and UTF-8.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

struct UConverter;

namespace cotag {

class Converter {
 public:
  // Refuses a name that ICU does not know. A code page, such as cp949, is Microsoft's.
  explicit Converter(const std::string& encoding);

  // Appends to `out`. Returns false at bytes that the encoding does not have. A character may lie across two
  // calls, unless the first is the `last`.
  bool convert(std::string_view bytes, bool last, std::string& out);
  // The other way. Returns npos, or else the offset of a character that the encoding lacks.
  size_t encode(std::string_view text, std::string& out);
  bool is_utf8() const;

 private:
  char16_t as_microsoft(char16_t unit) const;

  std::unique_ptr<UConverter, void (*)(UConverter*)> converter_;
  char16_t lead_surrogate_ = 0;
  bool swapped_controls_ = false;
  bool mu_for_micro_ = false;
};

}  // namespace cotag

// ICU's conversion from a named encoding to UTF-8.
#pragma once

#include <memory>
#include <string>
#include <string_view>

struct UConverter;

namespace cotag {

class Converter {
 public:
  // Refuses a name that ICU does not know.
  explicit Converter(const std::string& encoding);

  // Appends to `out`. Returns false at bytes that the encoding does not have. A character may lie across two
  // calls, unless the first is the `last`.
  bool convert(std::string_view bytes, bool last, std::string& out);
  bool is_utf8() const;

 private:
  std::unique_ptr<UConverter, void (*)(UConverter*)> converter_;
  char16_t lead_surrogate_ = 0;
};

}  // namespace cotag

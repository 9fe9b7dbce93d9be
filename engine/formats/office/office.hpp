// The files of Word, Excel and LibreOffice, as the plain text or the CSV that they would be saved as.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "engine/core/base/runtime.hpp"
#include "engine/formats/bytes/byte_source.hpp"

namespace cotag {

struct OfficeFile {
  std::string_view kind;  // such as "docx"
  bool is_sheet = false;
  bool is_ours = false;  // cotag wrote it, so its cells have no guards
  std::string remark;    // of what was not read
};

// A paragraph or a row on each line. Any other source stays as it is.
std::unique_ptr<ByteSource> text_of_office_file(const Runtime& runtime, std::unique_ptr<ByteSource> source,
                                                OfficeFile& office);

inline constexpr std::string_view own_sheet = "cotag words";

// An .xlsx of one sheet, whose cells are text but for cotag's own numbers.
class Workbook {
 public:
  explicit Workbook(Runtime runtime) : runtime_(std::move(runtime)) {}

  // Whole rows. The first is the header. With `guarded`, its cells have the guards of cotag's CSV.
  void add_csv(std::string_view rows, bool guarded);
  std::string packed();

 private:
  Runtime runtime_;
  std::string rows_;
  std::string numeric_;  // for each column, whether it is
  uint32_t count_ = 0;
  bool has_warned_ = false;
};

}  // namespace cotag

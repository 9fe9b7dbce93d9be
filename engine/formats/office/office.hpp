// The files of Word, Excel and LibreOffice, as the plain text or the CSV that they would be saved as.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "engine/core/base/runtime.hpp"
#include "engine/formats/bytes/byte_source.hpp"

namespace cotag {

struct OfficeFile {
  std::string_view kind;  // such as "docx", and empty for any other file
  bool is_sheet = false;
  bool is_ours = false;  // cotag wrote it, so its cells have no guards
  std::string remark;    // of what was not read
};

// A paragraph or a row on each line. Any other source stays as it is.
std::unique_ptr<ByteSource> text_of_office_file(const Runtime& runtime, std::unique_ptr<ByteSource> source,
                                                OfficeFile& office);

// The name of the sheet that cotag writes.
inline constexpr std::string_view own_sheet = "cotag words";

}  // namespace cotag

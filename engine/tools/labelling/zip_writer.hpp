// Several files as one download: each in its own format, or as a table where that has no room.
#pragma once

#include <memory>
#include <string>

#include "engine/formats/stream/writer.hpp"

namespace cotag::labelling {

// The entries have the names that the files have in this folder.
std::unique_ptr<Writer> make_zip_writer(std::string folder);
// A workbook of any program comes back as one of Excel.
std::string extension_given_back(const std::string& path);

}  // namespace cotag::labelling

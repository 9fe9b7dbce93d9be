// The files that make up an input which is a folder.
#pragma once

#include <string>
#include <vector>

#include "engine/core/base/runtime.hpp"

namespace cotag {

bool is_folder(const std::string& path);

// The files that are read from a folder, in their order; for any other path, just that.
std::vector<std::string> input_files(const Runtime& runtime, const std::string& path);

// NAME.txt for NAME.ann, and the other way round; empty when there is no such file.
std::string brat_partner(const std::string& path);

}  // namespace cotag

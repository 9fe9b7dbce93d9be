// The files that make up an input which is a folder.
#pragma once

#include <string>
#include <vector>

#include "engine/core/base/output.hpp"
#include "engine/core/base/runtime.hpp"

namespace cotag {

// The files that are read from a folder, in their order; for any other path, just that.
std::vector<std::string> input_files(const Runtime& runtime, const std::string& path);

// Of one of those files, with slashes after the folders between.
std::string name_in_folder(const std::string& file, const std::string& folder);
// The path without an ending such as .gz.
std::string without_compression(std::string path);
// Of that path, in lower case and without the dot.
std::string extension_of(const std::string& path);

// NAME.txt for NAME.ann, and the other way round; empty when there is no such file.
std::string brat_partner(const std::string& path);

}  // namespace cotag

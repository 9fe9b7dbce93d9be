// What a project gives its user: the bytes of a file.
#pragma once

#include <string>

#include "engine/tools/labelling/project.hpp"

namespace cotag::labelling {

std::string model_file(Project& project);
// `format` is as --to takes it.
std::string labels_file(const Project& project, const std::string& format);
// With the person's words and labels where there are any, and the full model's elsewhere.
std::string tagged_pool_file(Project& project, const std::string& format);

}  // namespace cotag::labelling

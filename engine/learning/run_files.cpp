#include "engine/learning/run_files.hpp"

#include <algorithm>
#include <filesystem>

#include "engine/base/error.hpp"
#include "engine/base/output.hpp"

namespace cotag {

namespace fs = std::filesystem;

bool is_in_run_folder(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path_in(fs::path(resolved_path(path)).parent_path(), run_file::identity), ignored);
}

void spare_run_files(const std::string& output) {
  const std::string name = fs::path(resolved_path(output)).filename();
  if (std::find(run_file::all.begin(), run_file::all.end(), name) != run_file::all.end() &&
      is_in_run_folder(output))
    fail(Fault::usage, "the output {} would overwrite a file of a run folder. Write to another file.", output);
}

}  // namespace cotag

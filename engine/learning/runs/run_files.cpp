#include "engine/learning/runs/run_files.hpp"

#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"

namespace cotag {

uint32_t earlier_number(const std::string& name) {
  constexpr double largest = 1e9;
  if (!name.starts_with(earlier_prefix)) return 0;
  const double number = parse_number(name.substr(std::string_view(earlier_prefix).size())).value_or(0);
  return number > 0 && number < largest ? static_cast<uint32_t>(number) : 0;
}

bool is_in_run_folder(const std::string& path) {
  return path_exists(path_in(parent_of(resolved_path(path)), run_file::identity));
}

void spare_run_files(const std::string& output) {
  const std::string name = last_name_of(resolved_path(output));
  if (std::find(run_file::all.begin(), run_file::all.end(), name) != run_file::all.end() &&
      is_in_run_folder(output))
    fail(Fault::usage, "the output {} would overwrite a file of a run folder. Write to another file.", output);
}

}  // namespace cotag

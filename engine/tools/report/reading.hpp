// From run folders to records. It needs neither the runs' input nor their plugins.
#pragma once

#include <string>
#include <vector>

#include "engine/core/base/runtime.hpp"
#include "engine/tools/report/record.hpp"

namespace cotag::report {

// The folder of a grid stands for its trials. A folder that is named twice counts once.
std::vector<Record> read_runs(const Runtime& runtime, const std::vector<std::string>& folders);

}  // namespace cotag::report

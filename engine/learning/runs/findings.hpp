// findings.json: all that a report needs beyond the journal. docs/report.md describes its fields.
#pragma once

#include <string>

#include "engine/learning/loop/loop.hpp"
#include "engine/learning/runs/summary.hpp"

namespace cotag {

// Once the runtime is cancelled it hurries, and leaves out the parts that take too long.
std::string describe_findings(const Runtime& runtime, const Loop& loop, const Model& model,
                              const Summary& summary);

}  // namespace cotag

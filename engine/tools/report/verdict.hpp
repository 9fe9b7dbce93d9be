// The lines that open a report: did the pool help, by how much, and what to do next.
#pragma once

#include <string_view>
#include <vector>

#include "engine/tools/report/html.hpp"
#include "engine/tools/report/record.hpp"

namespace cotag::report {

enum class Answer { yes, perhaps, no, harm, unknown };

struct Verdict {
  Answer answer = Answer::unknown;
  Html headline;
  std::vector<Html> facts;
  std::vector<Html> advice;
};

std::string_view name_of(Answer answer);
// On the best of the runs.
Verdict judge(const std::vector<Record>& runs);

}  // namespace cotag::report

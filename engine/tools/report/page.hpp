// The report: one HTML file that loads nothing and runs no script.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/tools/report/html.hpp"
#include "engine/tools/report/record.hpp"

namespace cotag::report {

// The lines that open it: did the pool help, by how much, and what to do next.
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

// How every report begins.
inline constexpr std::string_view page_start =
    "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'><meta name='generator' content='cotag'>\n";

std::string page(const std::vector<Record>& runs, const Verdict& verdict);

}  // namespace cotag::report
